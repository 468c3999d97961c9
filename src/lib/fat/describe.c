#include "lib/fat/describe.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/fat/chain.h"
#include "lib/volume/path.h"

enum { RECORD_BYTES = 256 };

int fat_map_blocks(struct volume *volume, struct block_map *map)
{
    struct fat *fs = as_fat(volume);
    const uint32_t count = fs->geometry.block_count;
    block_map_add(map, (struct block_run){0, (uint32_t)min_u64(fs->geometry.first_block, count),
                                          USE_RESERVED, 0});
    for (node_id id = 0; id < fs->nodes.count; id++) {
        const struct fat_node *node = fat_node(fs, id);
        uint32_t block = node->first;
        for (uint32_t index = 0; index < node->blocks - node->shared_blocks; index++) {
            /* Prefer the listed chain: in a damaged directory it may differ from the table. */
            block = index < node->lists->chain.count ? node->lists->chain.items[index] : block;
            block_map_add(map, (struct block_run){block, 1, USE_OWNED, id});
            block = fs->links[block];
        }
    }
    for (uint32_t block = fs->geometry.first_block; block < count; block++) {
        const bool is_free = fs->links[block] == LINK_FREE;
        if (fat_owner(fs, block) == NO_NODE || (is_free && fs->changed_since_load))
            block_map_add(map, (struct block_run){block, 1, is_free ? USE_FREE : USE_LOST, 0});
    }
    return map->status;
}

static struct escaped text_of(const uint8_t *record, const struct record_field *field)
{
    return escaped_bytes(record + field->at,
                         strnlen((const char *)record + field->at, field->bytes));
}

static void add_reading(const struct fat *fs, const struct record_field *layout, uint64_t number,
                        struct field *field)
{
    const time_t seconds = (time_t)number;
    struct tm when;
    if (layout->style == AS_HEX)
        snprintf(field->reading, sizeof field->reading, "0x%" PRIX64, number);
    else if (layout->style == AS_FIRST_BLOCK && number == fs->dialect->no_first_block)
        snprintf(field->reading, sizeof field->reading, "%" PRIu64 " (none)", number);
    else if (layout->style == AS_TIME && number <= UINT32_MAX && gmtime_r(&seconds, &when) != NULL)
        strftime(field->reading, sizeof field->reading, "%Y-%m-%d %H:%M:%S UTC", &when);
}

int fat_describe_record(struct fat *fs, uint64_t start, size_t length, const char *subject,
                        const struct record_field *fields, struct region *region)
{
    uint8_t record[RECORD_BYTES];
    const int status = disk_read(fs->volume.disk, start, record, length);
    if (status != 0)
        return status;
    const struct record_field *name = fields;
    while (name->label != NULL && name->style != AS_TEXT)
        name++;
    if (name->label != NULL)
        region_start(region, start, length, "%s `%s`", subject, text_of(record, name).text);
    else
        region_start(region, start, length, "%s", subject);
    region->is_blank = all_zero(record, length);

    for (const struct record_field *field = fields; field->label != NULL; field++) {
        uint8_t number[sizeof(uint64_t)] = {0};
        if (field->style == AS_TEXT) {
            region_field(region, field->label, "`%s`", text_of(record, field).text);
        } else {
            memcpy(number, record + field->at, field->bytes);
            region_field(region, field->label, "%" PRIu64, get_le64(number));
            add_reading(fs, field, get_le64(number), &region->fields[region->field_count - 1]);
        }
        region_place_field(region, field->at, field->bytes);
    }
    return 0;
}

int fat_describe_in_block(struct fat *fs, uint64_t start, size_t length, int64_t slot,
                          const struct record_field *fields, struct region *region)
{
    uint32_t block = 0;
    uint32_t at;
    const node_id owner = fat_node_at(fs, start, &block, &at);
    char subject[PHRASE_BYTES];
    char part[32] = "header";
    if (slot >= 0)
        snprintf(part, sizeof part, "slot %" PRId64, slot);
    snprintf(subject, sizeof subject, "block %" PRIu32 ", of `%s`, %s", block,
             escaped(node_path(&fs->volume, owner).text).text, part);
    return fat_describe_record(fs, start, length, subject, fields, region);
}

int fat_describe_fixed_root(struct fat *fs, uint64_t offset, size_t entry_bytes,
                            const struct record_field *fields, struct region *region)
{
    if (offset < fs->geometry.root_offset || offset >= fs->geometry.data_offset)
        return 0;
    const uint64_t slot = (offset - fs->geometry.root_offset) / entry_bytes;
    char subject[32];
    snprintf(subject, sizeof subject, "entry %" PRIu64, slot);
    return fat_describe_record(fs, fs->geometry.root_offset + slot * entry_bytes, entry_bytes,
                               subject, fields, region);
}

node_id fat_node_at(const struct fat *fs, uint64_t offset, uint32_t *block, uint32_t *at)
{
    const struct fat_geometry *geometry = &fs->geometry;
    if (offset < fat_block_offset(fs, geometry->first_block) ||
        offset >= fat_block_offset(fs, geometry->block_count))
        return NO_NODE;
    *block = (uint32_t)((offset - geometry->data_offset) / geometry->block_bytes);
    *at = (uint32_t)((offset - geometry->data_offset) % geometry->block_bytes);
    const node_id owner = fat_owner(fs, *block);
    return owner != NO_NODE && fat_node(fs, owner)->live ? owner : NO_NODE;
}

static void describe_link(const struct fat *fs, uint32_t block, struct region *region)
{
    const unsigned link_bytes = fs->dialect->link_bytes;
    const uint32_t link = fs->links[block];
    region_start(region, fs->geometry.table_offset + (uint64_t)block * link_bytes, link_bytes,
                 "FAT entry %" PRIu32, block);
    if (block < fs->geometry.first_block)
        return;
    region->is_blank = link == LINK_FREE;
    if (fat_is_link(fs, link))
        region_field(region, "next", "block %" PRIu32, link);
    else
        region_field(region, "next",
                     link == LINK_FREE  ? "none (free)"
                     : link == LINK_END ? "none (end)"
                                        : "invalid");
    region_place_field(region, 0, link_bytes);
}

static void describe_block(struct fat *fs, uint64_t offset, struct region *region)
{
    uint32_t block = 0;
    uint32_t at = 0;
    const node_id owner = fat_node_at(fs, offset, &block, &at);
    if (owner != NO_NODE)
        region_start(region, offset - at, fs->geometry.block_bytes, "block %" PRIu32 ", of `%s`",
                     block, escaped(node_path(&fs->volume, owner).text).text);
    else
        region_start(region, offset - at, fs->geometry.block_bytes, "block %" PRIu32 ", %s", block,
                     fs->links[block] == LINK_FREE ? "free" : "lost");
}

int fat_describe(struct volume *volume, uint64_t offset, struct region *region)
{
    enum { UNKNOWN_PART_BYTES = 4096 };
    struct fat *fs = as_fat(volume);
    const struct fat_geometry *geometry = &fs->geometry;
    const uint64_t table_end =
        geometry->table_offset + (uint64_t)geometry->block_count * fs->dialect->link_bytes;
    const uint64_t data_start = fat_block_offset(fs, geometry->first_block);
    const uint64_t data_end = fat_block_offset(fs, geometry->block_count);

    region->start = region->end = 0;
    const int status = fs->dialect->describe(fs, offset, region);
    if (status != 0 || region->end > offset)
        return status;
    if (volume->has_bad_superblock)
        region_start(region, offset, UNKNOWN_PART_BYTES, "the image from byte %" PRIu64, offset);
    else if (offset < geometry->table_offset)
        region_start(region, 0, geometry->table_offset, "superblock padding");
    else if (offset < table_end)
        describe_link(fs, (uint32_t)((offset - geometry->table_offset) / fs->dialect->link_bytes),
                      region);
    else if (offset < geometry->root_offset || (offset < data_start && fat_has_directories(fs)))
        region_start(region, table_end,
                     (fat_has_directories(fs) ? data_start : geometry->root_offset) - table_end,
                     "FAT padding");
    else if (offset < data_start)
        region_start(region, geometry->data_offset, geometry->block_bytes, "block 0, reserved");
    else if (offset < data_end)
        describe_block(fs, offset, region);
    else
        region_start(region, data_end, UINT64_MAX, "what follows the last block");
    return 0;
}

/* Where the node's name and size are. */
static int locate_entry(struct fat *fs, node_id id, uint64_t *offset)
{
    const struct fat_geometry *geometry = &fs->geometry;
    const struct fat_node *node = fat_node(fs, id);
    const uint32_t slots = geometry->slots_per_block;
    if (!fat_has_directories(fs))
        *offset = geometry->root_offset +
                  (geometry->data_offset - geometry->root_offset) / slots * node->slot;
    else if (id == ROOT_NODE || (fs->dialect->header_blocks > 0 && fat_is_link(fs, node->first)))
        *offset = fat_block_offset(fs, node->first);
    else
        return chain_locate(fs, node->parent, node->slot / slots,
                            geometry->block_bytes / slots * (node->slot % slots), offset);
    return 0;
}

/* The link with which a chain leaves its own blocks. Returns false if it has none. */
static bool locate_last_own_link(const struct fat *fs, node_id id, uint64_t *offset)
{
    const struct fat_node *node = fat_node(fs, id);
    uint32_t block = node->first;
    for (uint32_t index = 1;
         index < node->blocks - node->shared_blocks && fat_is_link(fs, fs->links[block]); index++)
        block = fs->links[block];
    *offset = fs->geometry.table_offset + (uint64_t)block * fs->dialect->link_bytes;
    return node->blocks > node->shared_blocks;
}

int fat_locate(struct volume *volume, const struct finding *finding, uint64_t *offset)
{
    struct fat *fs = as_fat(volume);
    const struct place *place = &finding->place;
    switch (finding->rule - fat_rules) {
    case FAT_RESERVED_ENTRY:
    case FAT_ODD_RESERVED_ENTRY:
    case FAT_MIXED_LINKS:
    case FAT_BLOCK_MARKED_FREE:
    case FAT_INVALID_LINK:
    case FAT_LOST_BLOCKS:
    case FAT_OVERFLOW_CHAIN:
        *offset =
            fs->geometry.table_offset + (uint64_t)place->first_block * fs->dialect->link_bytes;
        return 0;
    case FAT_CHAIN_LOOP:
    case FAT_SHARED_BLOCK:
        if (place->has_node && locate_last_own_link(fs, place->node, offset))
            return 0;
        break;
    case FAT_BAD_POINTER:
    case FAT_DOT_ENTRY:
        *offset = fat_block_offset(fs, place->first_block) + place->byte_in_block;
        return 0;
    case FAT_BAD_SUPERBLOCK:
    case FAT_UNTERMINATED_NAME:
        *offset = 0;
        break;
    default:
        *offset = min_u64(disk_size(volume->disk), fs->geometry.image_bytes);
    }
    const int status = place->has_node ? locate_entry(fs, place->node, offset) : 0;
    return status == -ERR_DAMAGED ? 0 : status;
}
