#include "cs3620/format/entries.h"

#include <inttypes.h>

#include "cs3620/format/stamp.h"
#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/describe.h"
#include "lib/fat/findings.h"
#include "lib/fat/load.h"
#include "lib/fat/nodes.h"

enum {
    HEADER_BYTES = CS3620_ENTRY_BYTES,
    STAMP_AT = 1,
    NAME_LENGTH_AT = 5,
    NAME_AT = 6,
    SIZE_AT = 22,
    START_AT = 2, /* in a pointer */

    TYPE_FILE = 0,
    TYPE_DIRECTORY = 1,
    TYPE_OVERFLOW = 2
};

bool cs3620_allows_name(const char *name)
{
    return strchr(name, '/') == NULL && strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

/* Returns whether name_len is valid. If it is not, `name` gets all the text in the name field. */
static bool decode_name(const uint8_t *header, char name[NAME_CAPACITY])
{
    const size_t stated_length = header[NAME_LENGTH_AT];
    const size_t stored_length = strnlen((const char *)header + NAME_AT, ENTRY_NAME_BYTES);
    const bool fits = stated_length >= 1 && stated_length <= stored_length;
    memcpy(name, header + NAME_AT, stored_length);
    name[fits ? stated_length : stored_length] = '\0';
    return fits;
}

static bool looks_like_header(const uint8_t *header)
{
    char name[NAME_CAPACITY];
    return header[0] <= TYPE_DIRECTORY && decode_name(header, name);
}

static const uint8_t *pointer_in(const uint8_t *cluster, uint32_t slot)
{
    return cluster + HEADER_BYTES + slot * POINTER_BYTES;
}

static bool is_empty(const uint8_t *pointer)
{
    return get_le16(pointer + START_AT) == 0 || get_le16(pointer + START_AT) == UINT16_MAX;
}

enum confidence cs3620_confidence(const struct directory_block *block)
{
    return looks_like_header(block->bytes) && block->bytes[0] == TYPE_DIRECTORY
               ? CONFIDENCE_SURE
               : CONFIDENCE_DOUBTFUL;
}

void cs3620_examine_lost(const struct directory_block *block, struct lost_chain *lost)
{
    const uint8_t *header = block->bytes;
    const size_t length = header[NAME_LENGTH_AT];
    if (!looks_like_header(header) ||
        !all_zero(header + NAME_AT + length, ENTRY_NAME_BYTES - length))
        return;
    decode_name(header, lost->entry.name);
    lost->kind = header[0] == TYPE_DIRECTORY ? LOST_DIRECTORY : LOST_FILE;
    lost->entry.size = lost->kind == LOST_FILE ? get_le32(header + SIZE_AT) : 0;
    for (uint32_t slot = 0;
         lost->kind == LOST_DIRECTORY && slot < block->fs->geometry.slots_per_block &&
         !is_empty(pointer_in(header, slot));
         slot++)
        fat_note_lost_entry(block->fs, lost, get_le16(pointer_in(header, slot) + START_AT));
}

static void read_stamp_and_check_size(struct fat *fs, node_id id, const uint8_t *header)
{
    struct fat_node *node = fat_node(fs, id);
    if (!stamp_decode(header + STAMP_AT, &node->created))
        fat_report(fs, FAT_ODD_STAMP, id, NO_BLOCKS, "its creation stamp has a field out of range");
    node->modified = node->accessed = node->created;
    if (node->is_directory && get_le32(header + SIZE_AT) != 0)
        fat_report(fs, FAT_DIRECTORY_SIZE, id, NO_BLOCKS, "its size is %" PRIu32,
                   get_le32(header + SIZE_AT));
}

/* Both the pointer and the header store the type. If they disagree, the entry's size and its first
 * pointer decide. */
static bool is_directory(const uint8_t *pointer, const uint8_t *header)
{
    if (pointer[0] == header[0] || pointer[0] > TYPE_DIRECTORY)
        return header[0] == TYPE_DIRECTORY;
    if (header[0] > TYPE_DIRECTORY)
        return pointer[0] == TYPE_DIRECTORY;
    return get_le32(header + SIZE_AT) == 0 &&
           (header[0] == TYPE_DIRECTORY || !is_empty(pointer_in(header, 0)));
}

static void report_bad_pointer(const struct directory_block *block, uint32_t slot,
                               const char *fault)
{
    fat_node(block->fs, block->directory)->needs_rewrite = true;
    fat_report(block->fs, FAT_BAD_POINTER, block->directory,
               PLACE_IN_BLOCK(block->block, HEADER_BYTES + slot * POINTER_BYTES),
               "pointer %" PRIu32 " in block %" PRIu32 " %s", slot, block->block, fault);
}

/* Reads the child that pointer `slot` points to. The child gets slot `*next_slot` in memory. That
 * is lower than `slot` after a bad pointer, because a directory cluster may have no gaps. */
static int read_child(const struct directory_block *block, uint32_t slot, uint32_t *next_slot)
{
    struct fat *fs = block->fs;
    const uint8_t *pointer = pointer_in(block->bytes, slot);
    struct fat_entry entry = {.first = get_le16(pointer + START_AT)};
    uint8_t header[HEADER_BYTES + POINTER_BYTES] = {0};
    const bool in_range = fat_is_link(fs, entry.first);
    int status = in_range ? fat_read_block_start(fs, entry.first, header, sizeof header) : 0;
    if (status != 0)
        return status;
    const bool length_fits = decode_name(header, entry.name);
    if (!in_range || (!looks_like_header(header) && (fs->links[entry.first] == LINK_FREE ||
                                                     fs->marks[entry.first] & LINKED_ONCE))) {
        report_bad_pointer(block, slot, "does not point to an entry");
        return 0;
    }

    entry.slot = (*next_slot)++;
    entry.is_directory = is_directory(pointer, header);
    entry.size = entry.is_directory ? 0 : get_le32(header + SIZE_AT);
    node_id id;
    status = fat_found_entry(block, &entry, &id);
    if (status != 0)
        return status;
    read_stamp_and_check_size(fs, id, header);
    const bool types_agree = pointer[0] == header[0] && header[0] <= TYPE_DIRECTORY;
    fat_node(fs, id)->needs_rewrite = !types_agree || !length_fits;
    if (!types_agree)
        fat_report(fs, FAT_BAD_TYPE, id, ONE_BLOCK(entry.first),
                   "its pointer has type %u, and its entry has type %u", pointer[0], header[0]);
    if (entry.name[0] == '\0' || !cs3620_allows_name(entry.name))
        fat_report_bad_name(fs, id, "is empty, is . or .., or contains a slash");
    else if (!length_fits)
        fat_report(fs, FAT_BAD_NAME, id, NO_BLOCKS, "its name_len is %u", header[NAME_LENGTH_AT]);
    return 0;
}

static int repeats_header(const struct directory_block *block, uint32_t cluster, bool *repeats)
{
    struct fat *fs = block->fs;
    uint8_t own[HEADER_BYTES];
    uint8_t other[HEADER_BYTES];
    *repeats = false;
    if (!fat_is_link(fs, cluster))
        return 0;
    int status =
        disk_read(fs->volume.disk, fat_block_offset(fs, fat_node(fs, block->directory)->first), own,
                  sizeof own);
    if (status == 0)
        status = disk_read(fs->volume.disk, fat_block_offset(fs, cluster), other, sizeof other);
    *repeats = status == 0 && memcmp(own, other, sizeof own) == 0;
    return status;
}

/* Both the FAT and the last pointer give the next cluster. If they disagree, this follows the one
 * that points to a copy of the directory's header. */
static int choose_next_cluster(struct directory_block *block)
{
    struct fat *fs = block->fs;
    const uint32_t last_slot = fs->geometry.slots_per_block;
    const uint8_t *pointer = pointer_in(block->bytes, last_slot);
    const uint32_t pointed = is_empty(pointer) ? LINK_END : get_le16(pointer + START_AT);
    if (pointed != LINK_END && (pointer[0] != TYPE_OVERFLOW || !fat_is_link(fs, pointed)))
        report_bad_pointer(block, last_slot,
                           "is the last pointer, but does not point to an overflow entry");
    if (pointed == block->next || (pointed == LINK_END && !fat_is_link(fs, block->next)))
        return 0;

    fat_node(fs, block->directory)->needs_rewrite = true;
    fat_report(fs, FAT_OVERFLOW_CHAIN, block->directory, ONE_BLOCK(block->block),
               "the FAT and the last pointer disagree on what follows block %" PRIu32,
               block->block);
    bool by_pointer;
    bool by_table;
    const int status = first_failure(repeats_header(block, pointed, &by_pointer),
                                     repeats_header(block, block->next, &by_table));
    by_pointer = by_pointer && fat_owner(fs, pointed) == NO_NODE;
    block->next = by_pointer ? pointed : by_table ? block->next : LINK_END;
    return status;
}

int cs3620_read_entries(struct directory_block *block)
{
    struct fat *fs = block->fs;
    const uint32_t per_block = fs->geometry.slots_per_block;
    bool repeats = true;
    int status = block->index > 0 ? repeats_header(block, block->block, &repeats) : 0;
    if (block->directory == ROOT_NODE && block->index == 0)
        read_stamp_and_check_size(fs, ROOT_NODE, block->bytes);
    if (!repeats)
        fat_report(fs, FAT_OVERFLOW_HEADER, block->directory, NO_BLOCKS,
                   "block %" PRIu32 " does not repeat the directory's header", block->block);
    if (block->index > 0 && is_empty(pointer_in(block->bytes, 0)))
        fat_report(fs, FAT_EMPTY_OVERFLOW, block->directory, NO_BLOCKS,
                   "block %" PRIu32 " has no children", block->block);
    if (block->index >= UINT32_MAX / per_block)
        return -EFBIG;

    uint32_t next_slot = block->index * per_block;
    for (uint32_t slot = 0;
         status == 0 && slot < per_block && !is_empty(pointer_in(block->bytes, slot)); slot++)
        status = read_child(block, slot, &next_slot);
    return status == 0 ? choose_next_cluster(block) : status;
}

/* Encodes every field except the creation stamp. */
static void encode_header(bool directory, const char *name, uint32_t size, uint8_t *header)
{
    header[0] = directory ? TYPE_DIRECTORY : TYPE_FILE;
    header[NAME_LENGTH_AT] = (uint8_t)strlen(name);
    memset(header + NAME_AT, 0, ENTRY_NAME_BYTES);
    memcpy(header + NAME_AT, name, header[NAME_LENGTH_AT]);
    put_le32(header + SIZE_AT, size);
}

void cs3620_encode_root(int64_t now, uint8_t raw[CS3620_ENTRY_BYTES])
{
    encode_header(true, "/", 0, raw);
    stamp_encode(now, raw + STAMP_AT);
}

/* A `start` of 0 writes an empty pointer. */
static int write_pointer(struct fat *fs, node_id directory, uint32_t index, uint32_t slot,
                         uint8_t type, uint32_t start)
{
    uint8_t pointer[POINTER_BYTES] = {start != 0 ? type : 0};
    uint64_t offset;
    put_le16(pointer + START_AT, (uint16_t)start);
    const int status =
        chain_locate(fs, directory, index, HEADER_BYTES + slot * POINTER_BYTES, &offset);
    return status == 0 ? disk_write(fs->volume.disk, offset, pointer, sizeof pointer) : status;
}

int cs3620_erase(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *removed)
{
    (void)removed;
    return write_pointer(fs, directory, slot / fs->geometry.slots_per_block,
                         slot % fs->geometry.slots_per_block, 0, 0);
}

int cs3620_close_gap(struct fat *fs, node_id directory, uint32_t slot, uint32_t count)
{
    const uint32_t per_block = fs->geometry.slots_per_block;
    uint64_t offset;
    const int status = chain_locate(fs, directory, slot / per_block,
                                    HEADER_BYTES + slot % per_block * POINTER_BYTES, &offset);
    return status == 0 ? disk_copy(fs->volume.disk, offset, offset + POINTER_BYTES,
                                   (uint64_t)count * POINTER_BYTES)
                       : status;
}

int cs3620_store(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    const uint32_t per_block = fs->geometry.slots_per_block;
    if (id == ROOT_NODE)
        return 0;
    uint8_t header[HEADER_BYTES];
    int status =
        disk_read(fs->volume.disk, fat_block_offset(fs, node->first), header, sizeof header);
    encode_header(node->is_directory, node->name, node->size, header);
    if (status == 0)
        status =
            disk_write(fs->volume.disk, fat_block_offset(fs, node->first), header, sizeof header);
    if (status == 0)
        status = write_pointer(fs, node->parent, node->slot / per_block, node->slot % per_block,
                               header[0], node->first);
    /* Readers stop at the first empty pointer, so the bytes after it may be garbage. Make sure that
     * the pointer after the last child is empty. */
    const uint32_t next = node->slot + 1;
    if (status == 0 && next % per_block != 0 && node_in_slot(fs, node->parent, next) == NO_NODE)
        status = cs3620_erase(fs, node->parent, next, node);
    return status;
}

int cs3620_write_block_header(struct fat *fs, node_id id, uint32_t index, bool is_new)
{
    const struct fat_node *node = fat_node(fs, id);
    uint8_t header[HEADER_BYTES];
    uint64_t offset;
    int status = chain_locate(fs, id, index, 0, &offset);
    if (status == 0)
        status =
            disk_read(fs->volume.disk, fat_block_offset(fs, node->first), header, sizeof header);
    if (is_new && index == 0)
        stamp_encode(node->created, header + STAMP_AT);
    if (status == 0)
        status = disk_write(fs->volume.disk, offset, header, sizeof header);
    if (status != 0 || !node->is_directory)
        return status;
    const uint32_t next = index + 1 < node->blocks ? node->lists->chain.items[index + 1] : 0;
    return write_pointer(fs, id, index, fs->geometry.slots_per_block, TYPE_OVERFLOW, next);
}

int cs3620_describe_entry(struct fat *fs, uint64_t offset, struct region *region)
{
    static const struct record_field header[] = {{"name", NAME_AT, ENTRY_NAME_BYTES, AS_TEXT},
                                                 {"name_len", NAME_LENGTH_AT, 1, AS_NUMBER},
                                                 {"type", 0, 1, AS_NUMBER},
                                                 {"size", SIZE_AT, 4, AS_NUMBER},
                                                 {"stamp", STAMP_AT, STAMP_BYTES, AS_NUMBER},
                                                 {0}};
    static const struct record_field pointer[] = {
        {"type", 0, 1, AS_NUMBER}, {"start", START_AT, 2, AS_NUMBER}, {0}};
    uint32_t block;
    uint32_t at;
    const node_id owner = fat_node_at(fs, offset, &block, &at);
    if (owner == NO_NODE ||
        (!fat_node(fs, owner)->is_directory && block != fat_node(fs, owner)->first))
        return 0;
    if (at < HEADER_BYTES) {
        uint8_t stamp[STAMP_BYTES];
        const int status =
            first_failure(fat_describe_in_block(fs, offset - at, HEADER_BYTES, -1, header, region),
                          disk_read(fs->volume.disk, offset - at + STAMP_AT, stamp, sizeof stamp));
        struct field *last = &region->fields[COUNT_OF(header) - 2];
        if (status == 0)
            stamp_write(stamp, last->reading, sizeof last->reading);
        return status;
    }
    const uint32_t slot = (at - HEADER_BYTES) / POINTER_BYTES;
    if (slot > fs->geometry.slots_per_block || !fat_node(fs, owner)->is_directory)
        return 0;
    return fat_describe_in_block(fs, offset - (at - HEADER_BYTES) % POINTER_BYTES, POINTER_BYTES,
                                 slot, pointer, region);
}

const char *cs3620_dialect_of(const uint8_t root[ROOT_PREFIX_BYTES], uint64_t offset)
{
    enum { OWN_OFFSET_AT = 28 };
    if (root[0] == TYPE_DIRECTORY && root[NAME_LENGTH_AT] == 1 && root[NAME_AT] == '/')
        return NULL;
    const bool named_root = strncmp((const char *)root + NAME_AT, "root", ENTRY_NAME_BYTES) == 0;
    return named_root && get_le32(root + OWN_OFFSET_AT) == offset ? "byte-offset" : "unknown";
}
