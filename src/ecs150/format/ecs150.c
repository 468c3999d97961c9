/* Reads and writes the superblock and the directory entries of an ECS 150 image. */
#include "ecs150/format/ecs150.h"

#include <inttypes.h>
#include <stdio.h>

#include "ecs150/format/fields.h"
#include "lib/base/bytes.h"
#include "lib/fat/damaged_nodes.h"
#include "lib/fat/describe.h"
#include "lib/fat/findings.h"
#include "lib/fat/load.h"

static const uint8_t signature[SIGNATURE_BYTES] = {'E', 'C', 'S', '1', '5', '0', 'F', 'S'};

static void encode_superblock(uint32_t fat_blocks, uint32_t data_blocks,
                              uint8_t superblock[SUPERBLOCK_BYTES])
{
    memcpy(superblock, signature, SIGNATURE_BYTES);
    put_le16(superblock + TOTAL_AT, (uint16_t)(fat_blocks + 2 + data_blocks));
    put_le16(superblock + ROOT_AT, (uint16_t)(fat_blocks + 1));
    put_le16(superblock + DATA_AT, (uint16_t)(fat_blocks + 2));
    put_le16(superblock + DATA_COUNT_AT, (uint16_t)data_blocks);
    superblock[FAT_COUNT_AT] = (uint8_t)fat_blocks;
}

static int write_superblock(struct disk *disk, uint32_t fat_blocks, uint32_t data_blocks)
{
    uint8_t superblock[SUPERBLOCK_BYTES];
    encode_superblock(fat_blocks, data_blocks, superblock);
    const int status = disk_write(disk, 0, superblock, sizeof superblock);
    return status == 0 ? disk_write(disk, BLOCK_BYTES, "\xFF\xFF", LINK_BYTES) : status;
}

/* The superblock's five numbers and the image's length all follow from two counts. So the counts
 * can be found even if one number is wrong. Sets the counts, and returns how many numbers are
 * wrong. */
static unsigned infer_block_counts(const uint8_t *superblock, uint64_t image_bytes,
                                   int64_t *fat_blocks, int64_t *data_blocks)
{
    const int64_t total = get_le16(superblock + TOTAL_AT);
    const int64_t by_root = get_le16(superblock + ROOT_AT) - 1;
    const int64_t by_data = get_le16(superblock + DATA_AT) - 2;
    *fat_blocks = by_root == by_data ? by_root : superblock[FAT_COUNT_AT];
    *data_blocks = get_le16(superblock + DATA_COUNT_AT);
    const unsigned wrong = (unsigned)((by_root != *fat_blocks) + (by_data != *fat_blocks) +
                                      (superblock[FAT_COUNT_AT] != *fat_blocks));
    const int64_t sum = *fat_blocks + 2 + *data_blocks;
    if (total == sum)
        return wrong;
    if ((int64_t)image_bytes == total * BLOCK_BYTES)
        *data_blocks = total - *fat_blocks - 2;
    else if ((int64_t)image_bytes != sum * BLOCK_BYTES)
        return wrong + 2;
    return wrong + 1;
}

static int read_superblock(struct fat *fs)
{
    uint8_t superblock[SUPERBLOCK_BYTES];
    uint8_t first_link[LINK_BYTES];
    int status = disk_read(fs->volume.disk, 0, superblock, sizeof superblock);
    if (status == 0)
        status = disk_read(fs->volume.disk, BLOCK_BYTES, first_link, sizeof first_link);
    if (status != 0)
        return status;
    int64_t fat_blocks;
    int64_t data_blocks;
    const unsigned wrong =
        infer_block_counts(superblock, disk_size(fs->volume.disk), &fat_blocks, &data_blocks);

    if (memcmp(superblock, signature, SIGNATURE_BYTES) != 0)
        fat_reject_geometry(fs, "the signature is missing");
    else if (wrong > 1)
        fat_reject_geometry(fs, "the superblock's block counts contradict each other");
    else if (fat_blocks < 1 || fat_blocks > UINT8_MAX || data_blocks < 0 ||
             data_blocks > fat_blocks * LINKS_PER_BLOCK ||
             fat_blocks + 2 + data_blocks > UINT16_MAX)
        fat_reject_geometry(fs,
                            "a disk cannot have %" PRId64 " FAT blocks and %" PRId64 " data blocks",
                            fat_blocks, data_blocks);
    if (fs->volume.has_bad_superblock)
        return 0;

    fs->geometry = (struct fat_geometry){
        .image_bytes = (uint64_t)(fat_blocks + 2 + data_blocks) * BLOCK_BYTES,
        .table_offset = BLOCK_BYTES,
        .data_offset = (uint64_t)(fat_blocks + 2) * BLOCK_BYTES,
        .block_bytes = BLOCK_BYTES,
        .block_count = (uint32_t)data_blocks,
        .first_block = 1,
        .first_link = 1,
        .root_offset = (uint64_t)(fat_blocks + 1) * BLOCK_BYTES,
        .slots_per_block = ENTRY_COUNT,
    };
    if (wrong > 0)
        fat_report(fs, FAT_BAD_SUPERBLOCK, NO_NODE, NO_BLOCKS,
                   "one number in the superblock disagrees with the others, which give %" PRId64
                   " FAT blocks and %" PRId64 " data blocks",
                   fat_blocks, data_blocks);
    if (get_le16(first_link) != END_MARK)
        fat_report(fs, FAT_RESERVED_ENTRY, NO_NODE, ONE_BLOCK(0), "FAT entry 0 is 0x%04X",
                   get_le16(first_link));
    return 0;
}

static int repair_superblock(struct fat *fs)
{
    return write_superblock(fs->volume.disk, (uint32_t)(fs->geometry.root_offset / BLOCK_BYTES) - 1,
                            fs->geometry.block_count);
}

static bool allows_name(const char *name)
{
    (void)name;
    return true;
}

static int read_entries(struct directory_block *block)
{
    int status = 0;
    for (uint32_t slot = 0; status == 0 && slot < ENTRY_COUNT; slot++) {
        const uint8_t *raw = block->bytes + slot * ENTRY_BYTES;
        if (raw[0] != 0)
            status = fat_found_root_file(block, slot, raw, NAME_BYTES, get_le32(raw + SIZE_AT),
                                         get_le16(raw + FIRST_AT));
    }
    return status;
}

static uint64_t entry_offset(const struct fat *fs, uint64_t slot)
{
    return fs->geometry.root_offset + slot * ENTRY_BYTES;
}

/* Like the course's library, store and erase change as few bytes as possible. */
static int store(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    uint8_t raw[ENTRY_BYTES];
    const int status = disk_read(fs->volume.disk, entry_offset(fs, node->slot), raw, sizeof raw);
    memcpy(raw, node->name, (size_t)min_u64(strlen(node->name) + 1, NAME_BYTES));
    put_le32(raw + SIZE_AT, node->size);
    put_le16(raw + FIRST_AT, (uint16_t)node->first);
    return status == 0 ? disk_write(fs->volume.disk, entry_offset(fs, node->slot), raw, sizeof raw)
                       : status;
}

static int erase(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *removed)
{
    (void)directory;
    const int status = disk_zero(fs->volume.disk, entry_offset(fs, slot), 1);
    if (status != 0 || removed->first == END_MARK)
        return status;
    return disk_zero(fs->volume.disk, entry_offset(fs, slot) + FIRST_AT, LINK_BYTES);
}

static int describe(struct fat *fs, uint64_t offset, struct region *region)
{
    static const struct record_field superblock[] = {{"signature", 0, SIGNATURE_BYTES, AS_TEXT},
                                                     {"total blocks", TOTAL_AT, 2, AS_NUMBER},
                                                     {"root block", ROOT_AT, 2, AS_NUMBER},
                                                     {"data start", DATA_AT, 2, AS_NUMBER},
                                                     {"data blocks", DATA_COUNT_AT, 2, AS_NUMBER},
                                                     {"FAT blocks", FAT_COUNT_AT, 1, AS_NUMBER},
                                                     {0}};
    static const struct record_field entry[] = {{"name", 0, NAME_BYTES, AS_TEXT},
                                                {"size", SIZE_AT, 4, AS_NUMBER},
                                                {"first block", FIRST_AT, 2, AS_FIRST_BLOCK},
                                                {0}};
    if (offset < SUPERBLOCK_BYTES)
        return fat_describe_record(fs, 0, SUPERBLOCK_BYTES, "superblock", superblock, region);
    const int status = fat_describe_fixed_root(fs, offset, ENTRY_BYTES, entry, region);
    struct field *name = &region->fields[0];
    if (status == 0 && region->end > offset && !region->is_blank && strcmp(name->value, "``") == 0)
        snprintf(name->reading, sizeof name->reading, "is empty, so the entry is free");
    return status;
}

static const struct fat_dialect dialect = {
    .format = &ecs150_format,
    .link_bytes = LINK_BYTES,
    .end_mark = END_MARK,
    .no_first_block = END_MARK,
    .max_spare_blocks = UINT32_MAX,
    .keeps_spare_blocks = true,
    .read_superblock = read_superblock,
    .repair_superblock = repair_superblock,
    .allows_name = allows_name,
    .read_entries = read_entries,
    .store = store,
    .erase = erase,
    .describe = describe,
};

static int identify(struct disk *disk, struct identity *identity)
{
    uint8_t superblock[SUPERBLOCK_BYTES];
    int64_t fat_blocks;
    int64_t data_blocks;
    const int status = disk_read(disk, 0, superblock, sizeof superblock);
    if (status != 0)
        return status;
    if (memcmp(superblock, signature, SIGNATURE_BYTES) == 0)
        *identity = (struct identity){.recognition = THIS_FORMAT, .evidence = EVIDENCE_SIGNATURE};
    else if (infer_block_counts(superblock, disk_size(disk), &fat_blocks, &data_blocks) == 0)
        identity->evidence = EVIDENCE_HEADER;
    return 0;
}

uint64_t ecs150_image_bytes(uint32_t data_blocks)
{
    return (divide_up(data_blocks, LINKS_PER_BLOCK) + 2 + data_blocks) * BLOCK_BYTES;
}

static uint64_t fit_size(uint64_t wanted)
{
    const uint64_t blocks = wanted / BLOCK_BYTES;
    return blocks >= MIN_BLOCKS && blocks <= UINT16_MAX ? blocks * BLOCK_BYTES : 0;
}

static int make(struct disk *disk, int64_t now)
{
    (void)now;
    const uint32_t fat_and_data_blocks = (uint32_t)(disk_size(disk) / BLOCK_BYTES) - 2;
    const uint32_t fat_blocks = (uint32_t)divide_up(fat_and_data_blocks, LINKS_PER_BLOCK + 1);
    return write_superblock(disk, fat_blocks, fat_and_data_blocks - fat_blocks);
}

static int open_volume(struct disk *disk, struct volume **volume)
{
    return fat_open(&dialect, disk, volume);
}

const struct format ecs150_format = {
    .name = "ecs150",
    .longest_name = NAME_BYTES - 1,
    .default_bytes = (COURSE_DATA_BLOCKS / LINKS_PER_BLOCK + 2 + COURSE_DATA_BLOCKS) * BLOCK_BYTES,
    .sizes = "16K to 262140K",
    .rules = FAT_RULES_WITH(FAT_RULE(BAD_SUPERBLOCK) | FAT_RULE(IMAGE_LENGTH) |
                            FAT_RULE(RESERVED_ENTRY) | FAT_RULE(START_BLOCK) |
                            FAT_RULE(DUPLICATE_NAME) | FAT_RULE(SPARE_BLOCKS)),
    .identify = identify,
    .fit_size = fit_size,
    .make = make,
    .open = open_volume,
    .find_damaged_nodes = fat_find_damaged_nodes,
};
