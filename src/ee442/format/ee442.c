/* Reads and writes the FAT entries and the file list of an EE 442 image. */
#include "ee442/format/ee442.h"

#include <inttypes.h>

#include "ee442/format/layout.h"
#include "lib/base/bytes.h"
#include "lib/fat/damaged_nodes.h"
#include "lib/fat/describe.h"
#include "lib/fat/findings.h"
#include "lib/fat/load.h"

static uint32_t decode_link(const struct fat *fs, const uint8_t *raw)
{
    (void)fs;
    return link_at(raw);
}

static void encode_link(const struct fat *fs, uint32_t link, uint8_t *raw)
{
    put_le32(raw, fs->big_endian_links ? swap_bytes(link) : link);
}

struct link_counts {
    uint32_t first_entry;
    unsigned little_endian, big_endian; /* how many of the other entries link in each byte order */
};

static int count_links(struct disk *disk, struct link_counts *link_counts)
{
    uint8_t table[EE442_LIST_AT];
    const int status = disk_read(disk, 0, table, sizeof table);
    *link_counts = (struct link_counts){.first_entry = status == 0 ? get_le32(table) : 0};
    for (size_t at = EE442_LINK_BYTES; status == 0 && at < sizeof table; at += EE442_LINK_BYTES) {
        link_counts->little_endian += is_block(get_le32(table + at));
        link_counts->big_endian += is_block(swap_bytes(get_le32(table + at)));
    }
    return status;
}

/* This format has no superblock. The geometry is fixed, so only the FAT is checked here. */
static int read_superblock(struct fat *fs)
{
    fs->geometry = (struct fat_geometry){
        .image_bytes = EE442_IMAGE_BYTES,
        .data_offset = EE442_DATA_AT,
        .block_bytes = EE442_BLOCK_BYTES,
        .block_count = EE442_BLOCK_COUNT,
        .first_block = 1,
        .first_link = 1,
        .root_offset = EE442_LIST_AT,
        .slots_per_block = EE442_ITEM_COUNT,
    };
    struct link_counts link_counts;
    const int status = count_links(fs->volume.disk, &link_counts);
    fs->big_endian_links = link_counts.big_endian > 0 && link_counts.little_endian == 0;
    if (link_counts.big_endian > 0 && link_counts.little_endian > 0)
        fat_report(fs, FAT_MIXED_LINKS, NO_NODE, NO_BLOCKS,
                   "%u links are little-endian, and %u big-endian", link_counts.little_endian,
                   link_counts.big_endian);
    if (link_counts.first_entry != END_MARK)
        fat_report(fs,
                   link_counts.first_entry == MISPRINTED_END_MARK ? FAT_ODD_RESERVED_ENTRY
                                                                  : FAT_RESERVED_ENTRY,
                   NO_NODE, NO_BLOCKS, "FAT entry 0 is 0x%08" PRIX32, link_counts.first_entry);
    return status;
}

static int mark_block_zero(struct disk *disk)
{
    return disk_write(disk, 0, "\xFF\xFF\xFF\xFF", EE442_LINK_BYTES);
}

static int repair_superblock(struct fat *fs)
{
    return mark_block_zero(fs->volume.disk);
}

static bool allows_name(const char *name)
{
    return strcmp(name, FREE_NAME) != 0;
}

static int read_entries(struct directory_block *block)
{
    int status = 0;
    for (uint32_t slot = 0; status == 0 && slot < EE442_ITEM_COUNT; slot++) {
        const uint8_t *raw = block->bytes + slot * EE442_ITEM_BYTES;
        if (!item_is_free(raw))
            status = fat_found_root_file(block, slot, raw, NAME_BYTES, get_le32(raw + SIZE_AT),
                                         get_le32(raw + FIRST_AT));
    }
    return status;
}

static uint64_t item_offset(uint32_t slot)
{
    return EE442_LIST_AT + (uint64_t)slot * EE442_ITEM_BYTES;
}

static int store(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    uint8_t raw[EE442_ITEM_BYTES] = {0};
    memcpy(raw, node->name, strnlen(node->name, NAME_BYTES));
    put_le32(raw + FIRST_AT, node->first);
    put_le32(raw + SIZE_AT, node->size);
    return disk_write(fs->volume.disk, item_offset(node->slot), raw, sizeof raw);
}

static int erase(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *removed)
{
    (void)directory;
    (void)removed;
    return disk_zero(fs->volume.disk, item_offset(slot), EE442_ITEM_BYTES);
}

static int describe(struct fat *fs, uint64_t offset, struct region *region)
{
    static const struct record_field item[] = {{"name", 0, NAME_BYTES, AS_TEXT},
                                               {"first block", FIRST_AT, 4, AS_NUMBER},
                                               {"size", SIZE_AT, 4, AS_NUMBER},
                                               {0}};
    return fat_describe_fixed_root(fs, offset, EE442_ITEM_BYTES, item, region);
}

static const struct fat_dialect dialect = {
    .format = &ee442_format,
    .link_bytes = EE442_LINK_BYTES,
    .min_blocks = 1,
    .max_spare_blocks = 1,
    .pads_blocks = true,
    .read_superblock = read_superblock,
    .repair_superblock = repair_superblock,
    .decode_link = decode_link,
    .encode_link = encode_link,
    .allows_name = allows_name,
    .read_entries = read_entries,
    .store = store,
    .erase = erase,
    .describe = describe,
};

static int open_volume(struct disk *disk, struct volume **volume)
{
    return fat_open(&dialect, disk, volume);
}

static uint64_t fit_size(uint64_t wanted)
{
    return wanted == EE442_IMAGE_BYTES ? wanted : 0;
}

static int make(struct disk *disk, int64_t now)
{
    (void)now;
    const int status = disk_zero(disk, EE442_LINK_BYTES, EE442_DATA_AT - EE442_LINK_BYTES);
    return status == 0 ? mark_block_zero(disk) : status;
}

const struct format ee442_format = {
    .name = "ee442",
    .longest_name = NAME_BYTES - 1,
    .default_bytes = EE442_IMAGE_BYTES,
    .sizes = "2146304 bytes and no other size",
    .rules = FAT_RULES_WITH(
        FAT_RULE(RESERVED_ENTRY) | FAT_RULE(START_BLOCK) | FAT_RULE(LONG_CHAIN) |
        FAT_RULE(ODD_LENGTH) | FAT_RULE(ODD_RESERVED_ENTRY) | FAT_RULE(SPARE_BLOCKS) |
        FAT_RULE(REPEATED_NAME) | FAT_RULE(STRAY_START) | FAT_RULE(MIXED_LINKS)),
    .identify = ee442_identify,
    .fit_size = fit_size,
    .make = make,
    .open = open_volume,
    .find_damaged_nodes = fat_find_damaged_nodes,
};
