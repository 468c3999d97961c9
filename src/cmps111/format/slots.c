#include "cmps111/format/slots.h"

#include <inttypes.h>

#include "lib/base/bytes.h"
#include "lib/fat/chain.h"
#include "lib/fat/describe.h"
#include "lib/fat/findings.h"
#include "lib/fat/load.h"

enum {
    CREATED_AT = 24,
    MODIFIED_AT = 32,
    ACCESSED_AT = 40,
    LENGTH_AT = 48,
    START_AT = 52,
    FLAGS_AT = 56,
    UNUSED_AT = 60,

    FLAG_FILE = 0,
    FLAG_DIRECTORY = 1,
    UNUSED_WORD = 0xBEEF,
    MIN_BLOCK_BYTES = 512
};

static const char *const dot_names[DOT_SLOTS] = {".", ".."};

static bool has_name(const uint8_t *raw, const char *name)
{
    return strncmp((const char *)raw, name, SLOT_NAME_BYTES) == 0;
}

static bool has_dot_name(const uint8_t *raw)
{
    return has_name(raw, ".") || has_name(raw, "..");
}

static bool is_dot_entry(const uint8_t *slots, unsigned slot, uint32_t block)
{
    const uint8_t *raw = slots + slot * SLOT_BYTES;
    return has_name(raw, dot_names[slot]) && get_le32(raw + START_AT) == block &&
           get_le32(raw + FLAGS_AT) == FLAG_DIRECTORY;
}

/* Returns the block that the dot entry in `slot` must point to. */
static uint32_t dot_target(const struct fat *fs, node_id directory, unsigned slot)
{
    const bool own = slot == 0 || directory == ROOT_NODE;
    return fat_node(fs, own ? directory : fat_node(fs, directory)->parent)->first;
}

bool cmps111_allows_name(const char *name)
{
    return strchr(name, '/') == NULL && !has_dot_name((const uint8_t *)name);
}

struct slot_count {
    unsigned used, plausible;
};

static struct slot_count count_slots(const struct fat *fs, const uint8_t *bytes, size_t length)
{
    struct slot_count count = {0, 0};
    for (const uint8_t *raw = bytes; raw < bytes + length; raw += SLOT_BYTES) {
        const uint32_t start = get_le32(raw + START_AT);
        count.used += start != 0;
        count.plausible += raw[0] != 0 && get_le32(raw + FLAGS_AT) <= FLAG_DIRECTORY &&
                           start >= fs->geometry.first_block && start < fs->geometry.block_count &&
                           fs->links[start] != LINK_FREE;
    }
    return count;
}

/* Returns whether the directory's earlier blocks are full, or its stored length counts more entries
 * than were read. The stored length is often wrong, so it is used only to choose between two
 * directories that link to the same block. */
static bool expects_more_entries(const struct directory_block *block)
{
    const struct fat_node *node = fat_node(block->fs, block->directory);
    const uint64_t used = (uint64_t)node->lists->children + DOT_SLOTS;
    return used == (uint64_t)block->index * block->fs->geometry.slots_per_block ||
           node->size > used * SLOT_BYTES;
}

enum confidence cmps111_confidence(const struct directory_block *block)
{
    const struct fat *fs = block->fs;
    if (block->index == 0) {
        const int dots = is_dot_entry(block->bytes, 0, block->block) +
                         is_dot_entry(block->bytes, 1, dot_target(fs, block->directory, 1));
        return dots == 2 ? CONFIDENCE_SURE : dots == 1 ? CONFIDENCE_LIKELY : CONFIDENCE_DOUBTFUL;
    }
    const struct slot_count count = count_slots(fs, block->bytes, fs->geometry.block_bytes);
    if (count.plausible * 2 <= count.used || is_dot_entry(block->bytes, 0, block->block))
        return CONFIDENCE_DOUBTFUL;
    if (count.plausible < count.used)
        return CONFIDENCE_POSSIBLE;
    return (fs->marks[block->block] & LINKED_AGAIN) && !expects_more_entries(block)
               ? CONFIDENCE_POSSIBLE
               : CONFIDENCE_SURE;
}

void cmps111_examine_lost(const struct directory_block *block, struct lost_chain *lost)
{
    struct fat *fs = block->fs;
    const struct slot_count count = count_slots(fs, block->bytes, fs->geometry.block_bytes);
    if (is_dot_entry(block->bytes, 0, block->block)) {
        lost->kind = LOST_DIRECTORY;
        lost->parent_block = get_le32(block->bytes + SLOT_BYTES + START_AT);
    } else if (count.used > 0 && count.plausible == count.used) {
        lost->kind = LOST_SLOTS;
    }
    for (uint32_t at = 0; lost->kind != LOST_DATA && at < fs->geometry.block_bytes;
         at += SLOT_BYTES) {
        if (!has_dot_name(block->bytes + at))
            fat_note_lost_entry(fs, lost, get_le32(block->bytes + at + START_AT));
    }
}

/* Sets `*has_slots` to whether block `start` looks like a directory block. An entry's flags alone
 * are not trusted, so that a repair never writes slots over a file's data. */
static int block_holds_slots(struct fat *fs, uint32_t start, bool accept_blank, bool *has_slots)
{
    uint8_t bytes[MIN_BLOCK_BYTES] = {0};
    const int status =
        fat_is_link(fs, start)
            ? disk_read(fs->volume.disk, fat_block_offset(fs, start), bytes, sizeof bytes)
            : 0;
    const struct slot_count count = count_slots(fs, bytes, sizeof bytes);
    *has_slots = count.plausible > 0 || has_dot_name(bytes) || has_dot_name(bytes + SLOT_BYTES) ||
                 (accept_blank &&
                  all_zero(bytes + DOT_SLOTS * SLOT_BYTES, sizeof bytes - DOT_SLOTS * SLOT_BYTES) &&
                  (count.used > 0 || all_zero(bytes, sizeof bytes)));
    return status;
}

static int read_entry(const struct directory_block *block, const uint8_t *raw, uint32_t slot)
{
    struct fat *fs = block->fs;
    const uint32_t flags = get_le32(raw + FLAGS_AT);
    struct fat_entry entry = {
        .slot = slot,
        .first = get_le32(raw + START_AT),
        .created = (int64_t)get_le64(raw + CREATED_AT),
        .modified = (int64_t)get_le64(raw + MODIFIED_AT),
        .accessed = (int64_t)get_le64(raw + ACCESSED_AT),
    };
    memcpy(entry.name, raw, SLOT_NAME_BYTES);
    int status = flags != FLAG_FILE ? block_holds_slots(fs, entry.first, flags == FLAG_DIRECTORY,
                                                        &entry.is_directory)
                                    : 0;
    entry.size = get_le32(raw + LENGTH_AT);
    node_id id;
    if (status == 0)
        status = fat_found_entry(block, &entry, &id);
    if (status != 0)
        return status;

    if (flags != (entry.is_directory ? FLAG_DIRECTORY : FLAG_FILE)) {
        fat_node(fs, id)->needs_rewrite = true;
        fat_report(fs, FAT_BAD_TYPE, id, NO_BLOCKS,
                   "its flags are %" PRIu32 ", but its first block looks like part of a %s", flags,
                   entry.is_directory ? "directory" : "file");
    }
    if (entry.name[0] == '\0' || !cmps111_allows_name(entry.name))
        fat_report_bad_name(fs, id, "is empty, is . or .., or contains a slash");
    else if (strlen(entry.name) == SLOT_NAME_BYTES)
        fat_report(fs, FAT_UNTERMINATED_NAME, id, NO_BLOCKS, "its name fills all %d bytes",
                   SLOT_NAME_BYTES);
    return 0;
}

/* Reports a wrong or misplaced dot entry. Returns whether the slot holds the entry of a child. */
static bool check_dots(const struct directory_block *block, const uint8_t *raw, uint32_t slot)
{
    struct fat *fs = block->fs;
    const uint32_t start = get_le32(raw + START_AT);
    const bool is_dot_like = has_dot_name(raw) && get_le32(raw + FLAGS_AT) != FLAG_FILE;
    if (slot >= DOT_SLOTS && (start == 0 || !is_dot_like))
        return start != 0;
    if (slot < DOT_SLOTS &&
        is_dot_entry(block->bytes, slot, dot_target(fs, block->directory, slot)))
        return false;

    fat_node(fs, block->directory)->needs_rewrite = true;
    if (slot < DOT_SLOTS)
        fat_report(fs, FAT_DOT_ENTRY, block->directory,
                   PLACE_IN_BLOCK(block->block, slot * SLOT_BYTES),
                   "slot %" PRIu32 " should be a `%s` entry that points to block %" PRIu32, slot,
                   dot_names[slot], dot_target(fs, block->directory, slot));
    else
        fat_report(fs, FAT_DOT_ENTRY, block->directory,
                   PLACE_IN_BLOCK(block->block, slot * SLOT_BYTES),
                   "slot %" PRIu32 " holds an extra . or .. entry", slot);
    return !has_dot_name(raw) && count_slots(fs, raw, SLOT_BYTES).plausible > 0 &&
           start != dot_target(fs, block->directory, 0) &&
           start != dot_target(fs, block->directory, 1);
}

int cmps111_read_entries(struct directory_block *block)
{
    struct fat *fs = block->fs;
    if (block->directory == ROOT_NODE && block->index == 0) {
        struct fat_node *root = fat_node(fs, ROOT_NODE);
        root->created = (int64_t)get_le64(block->bytes + CREATED_AT);
        root->modified = (int64_t)get_le64(block->bytes + MODIFIED_AT);
        root->accessed = (int64_t)get_le64(block->bytes + ACCESSED_AT);
    }
    int status = 0;
    for (uint32_t i = 0; status == 0 && i < fs->geometry.slots_per_block; i++) {
        const uint32_t slot = block->index * fs->geometry.slots_per_block + i;
        const uint8_t *raw = block->bytes + i * SLOT_BYTES;
        status = check_dots(block, raw, slot) ? read_entry(block, raw, slot) : 0;
    }
    return status;
}

static void encode_times(int64_t created, int64_t modified, int64_t accessed, uint8_t *raw)
{
    put_le64(raw + CREATED_AT, (uint64_t)created);
    put_le64(raw + MODIFIED_AT, (uint64_t)modified);
    put_le64(raw + ACCESSED_AT, (uint64_t)accessed);
}

/* Encodes every field except the times. */
static void encode_entry(const char *name, uint32_t length, uint32_t start, bool is_directory,
                         uint8_t *raw)
{
    memset(raw, 0, SLOT_NAME_BYTES);
    memcpy(raw, name, strnlen(name, SLOT_NAME_BYTES));
    put_le32(raw + LENGTH_AT, length);
    put_le32(raw + START_AT, start);
    put_le32(raw + FLAGS_AT, is_directory ? FLAG_DIRECTORY : FLAG_FILE);
    put_le32(raw + UNUSED_AT, UNUSED_WORD);
}

void cmps111_encode_dots(uint32_t own_block, uint32_t parent_block, int64_t now,
                         uint8_t raw[DOT_SLOTS * SLOT_BYTES])
{
    for (unsigned slot = 0; slot < DOT_SLOTS; slot++) {
        encode_entry(dot_names[slot], SLOT_BYTES, slot == 0 ? own_block : parent_block, true,
                     raw + slot * SLOT_BYTES);
        encode_times(now, now, now, raw + slot * SLOT_BYTES);
    }
}

static int write_slot(struct fat *fs, node_id directory, uint32_t slot, const uint8_t *raw)
{
    const uint32_t per_block = fs->geometry.slots_per_block;
    uint64_t offset;
    const int status =
        chain_locate(fs, directory, slot / per_block, slot % per_block * SLOT_BYTES, &offset);
    return status == 0 ? disk_write(fs->volume.disk, offset, raw, SLOT_BYTES) : status;
}

int cmps111_store(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    uint8_t raw[SLOT_BYTES];
    encode_times(node->created, node->modified, node->accessed, raw);
    if (id == ROOT_NODE) {
        encode_entry(dot_names[0], SLOT_BYTES, node->first, true, raw);
        return write_slot(fs, ROOT_NODE, 0, raw);
    }
    const uint32_t length =
        node->is_directory ? (node->lists->children + DOT_SLOTS) * SLOT_BYTES : node->size;
    encode_entry(node->name, length, node->first, node->is_directory, raw);
    return write_slot(fs, node->parent, node->slot, raw);
}

int cmps111_erase(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *removed)
{
    (void)removed;
    return write_slot(fs, directory, slot, (const uint8_t[SLOT_BYTES]){0});
}

int cmps111_write_block_header(struct fat *fs, node_id id, uint32_t index, bool is_new)
{
    const struct fat_node *node = fat_node(fs, id);
    const uint64_t offset = fat_block_offset(fs, node->first);
    uint8_t raw[DOT_SLOTS * SLOT_BYTES];
    if (index > 0)
        return 0;
    int status = 0;
    if (is_new)
        cmps111_encode_dots(node->first, dot_target(fs, id, 1), node->created, raw);
    else
        status = disk_read(fs->volume.disk, offset, raw, sizeof raw);
    for (unsigned slot = 0; status == 0 && slot < DOT_SLOTS; slot++) {
        if (!is_dot_entry(raw, slot, dot_target(fs, id, slot)))
            encode_entry(dot_names[slot], SLOT_BYTES, dot_target(fs, id, slot), true,
                         raw + slot * SLOT_BYTES);
    }
    return status == 0 ? disk_write(fs->volume.disk, offset, raw, sizeof raw) : status;
}

int cmps111_describe_slot(struct fat *fs, uint64_t offset, struct region *region)
{
    static const struct record_field fields[] = {
        {"name", 0, SLOT_NAME_BYTES, AS_TEXT},   {"length", LENGTH_AT, 4, AS_NUMBER},
        {"start block", START_AT, 4, AS_NUMBER}, {"flags", FLAGS_AT, 4, AS_NUMBER},
        {"created", CREATED_AT, 8, AS_TIME},     {"modified", MODIFIED_AT, 8, AS_TIME},
        {"accessed", ACCESSED_AT, 8, AS_TIME},   {0}};
    uint32_t block;
    uint32_t at;
    const node_id owner = fat_node_at(fs, offset, &block, &at);
    if (owner == NO_NODE || !fat_node(fs, owner)->is_directory)
        return 0;
    return fat_describe_in_block(fs, offset - at % SLOT_BYTES, SLOT_BYTES, at / SLOT_BYTES, fields,
                                 region);
}

const char *cmps111_dialect_of(const uint8_t raw[SLOT_BYTES], bool fat_is_a_chain)
{
    enum { UNIX_TYPE = 0xF000, UNIX_DIRECTORY = 0x4000 };
    if (raw[0] == 0 && fat_is_a_chain)
        return "descriptor";
    if (!has_name(raw, "/"))
        return NULL;
    return (get_le32(raw + FLAGS_AT) & UNIX_TYPE) == UNIX_DIRECTORY ? "reversed" : "short-entries";
}
