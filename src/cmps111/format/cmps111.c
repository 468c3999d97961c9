/* Reads the superblock of a CMPS 111 image, recognises such an image, and makes an empty one. */
#include "cmps111/format/cmps111.h"

#include <inttypes.h>

#include "cmps111/format/slots.h"
#include "lib/base/bytes.h"
#include "lib/fat/damaged_nodes.h"
#include "lib/fat/describe.h"
#include "lib/fat/findings.h"

enum {
    COUNT_AT = 4,
    FAT_COUNT_AT = 8,
    BLOCK_BYTES_AT = 12,
    ROOT_AT = 16,
    SUPERBLOCK_BYTES = 20,
    LINK_BYTES = 4,

    DEFAULT_BLOCK_BYTES = 4096,
    MIN_BLOCK_BYTES = 512,
    MAX_BLOCK_BYTES = 65536,
    MIN_BLOCKS = 3
};

#define END_MARK ((uint32_t)-2)
#define RESERVED_MARK ((uint32_t)-1)

/* Each student team chose its own magic number. fslab writes the first one in this list. */
static const uint32_t magics[] = {0xFADEDBEE, 0xCAFED00D, 0xFA19283E, 0x2345BEEF};

static bool has_magic(const uint8_t *superblock)
{
    for (size_t i = 0; i < COUNT_OF(magics); i++) {
        if (get_le32(superblock) == magics[i])
            return true;
    }
    return false;
}

/* Fills in `geometry` and returns NULL, or returns a sentence about what is wrong. The magic number
 * is not checked. */
static const char *decode_superblock(const uint8_t *superblock, uint64_t image_bytes,
                                     struct fat_geometry *geometry)
{
    const uint64_t count = get_le32(superblock + COUNT_AT);
    const uint64_t fat_blocks = get_le32(superblock + FAT_COUNT_AT);
    const uint32_t block_bytes = get_le32(superblock + BLOCK_BYTES_AT);
    if (block_bytes < MIN_BLOCK_BYTES || block_bytes > MAX_BLOCK_BYTES ||
        (block_bytes & (block_bytes - 1)))
        return "the block size is not a power of two from 512 to 65536";
    if (count < fat_blocks + 2 || count > INT32_MAX ||
        fat_blocks * block_bytes < count * LINK_BYTES)
        return "the number of blocks does not fit the size of the FAT";
    if (get_le32(superblock + ROOT_AT) != fat_blocks + 1)
        return "the root block does not follow the FAT";
    /* This check also stops a small file from making the table use a lot of memory. */
    if (image_bytes < (fat_blocks + 1) * block_bytes)
        return "the image ends before the root block";
    *geometry = (struct fat_geometry){
        .image_bytes = count * block_bytes,
        .table_offset = block_bytes,
        .block_bytes = block_bytes,
        .block_count = (uint32_t)count,
        .first_block = (uint32_t)fat_blocks + 1,
        .first_link = (uint32_t)fat_blocks + 2,
        .slots_per_block = block_bytes / SLOT_BYTES,
    };
    return NULL;
}

static int check_reserved_links(struct fat *fs)
{
    const uint64_t length = (uint64_t)fs->geometry.first_block * LINK_BYTES;
    uint8_t raw[DEFAULT_BLOCK_BYTES];
    for (uint64_t done = 0; done < length; done += sizeof raw) {
        const size_t part = (size_t)min_u64(length - done, sizeof raw);
        const int status = disk_read(fs->volume.disk, fs->geometry.table_offset + done, raw, part);
        if (status != 0)
            return status;
        for (size_t at = 0; at < part; at += LINK_BYTES) {
            if (get_le32(raw + at) == RESERVED_MARK)
                continue;
            fat_report(fs, FAT_ODD_RESERVED_ENTRY, NO_NODE, NO_BLOCKS,
                       "FAT entry %" PRIu64 " is not -1", (done + at) / LINK_BYTES);
            return 0;
        }
    }
    return 0;
}

static int read_superblock(struct fat *fs)
{
    uint8_t superblock[SUPERBLOCK_BYTES];
    const int status = disk_read(fs->volume.disk, 0, superblock, sizeof superblock);
    if (status != 0)
        return status;
    const char *fault =
        has_magic(superblock)
            ? decode_superblock(superblock, disk_size(fs->volume.disk), &fs->geometry)
            : "the magic number is missing";
    if (fault == NULL)
        return check_reserved_links(fs);
    fat_reject_geometry(fs, "bad superblock: %s", fault);
    return 0;
}

static int describe(struct fat *fs, uint64_t offset, struct region *region)
{
    static const struct record_field superblock[] = {{"magic", 0, 4, AS_HEX},
                                                     {"blocks", COUNT_AT, 4, AS_NUMBER},
                                                     {"FAT blocks", FAT_COUNT_AT, 4, AS_NUMBER},
                                                     {"block size", BLOCK_BYTES_AT, 4, AS_NUMBER},
                                                     {"root block", ROOT_AT, 4, AS_NUMBER},
                                                     {0}};
    if (offset < SUPERBLOCK_BYTES)
        return fat_describe_record(fs, 0, SUPERBLOCK_BYTES, "superblock", superblock, region);
    return cmps111_describe_slot(fs, offset, region);
}

static const struct fat_dialect dialect = {
    .format = &cmps111_format,
    .link_bytes = LINK_BYTES,
    .end_mark = END_MARK,
    .min_blocks = 1,
    .max_spare_blocks = UINT32_MAX,
    .reserved_slots = DOT_SLOTS,
    .directory_bytes_per_slot = SLOT_BYTES,
    .pads_blocks = true,
    .updates_times = true,
    .read_superblock = read_superblock,
    .allows_name = cmps111_allows_name,
    .read_entries = cmps111_read_entries,
    .store = cmps111_store,
    .erase = cmps111_erase,
    .describe = describe,
    .confidence = cmps111_confidence,
    .write_block_header = cmps111_write_block_header,
    .examine_lost = cmps111_examine_lost,
};

static int identify(struct disk *disk, struct identity *identity)
{
    uint8_t superblock[SUPERBLOCK_BYTES];
    struct fat_geometry geometry;
    int status = disk_read(disk, 0, superblock, sizeof superblock);
    if (status != 0)
        return status;
    const bool numbers_agree = decode_superblock(superblock, disk_size(disk), &geometry) == NULL;
    if (!has_magic(superblock)) {
        identity->evidence = numbers_agree ? EVIDENCE_HEADER : 0;
        return 0;
    }
    *identity = (struct identity){.recognition = THIS_FORMAT, .evidence = EVIDENCE_SIGNATURE};
    if (!numbers_agree)
        return 0;

    uint8_t slot[SLOT_BYTES];
    uint8_t last_fat_link[LINK_BYTES];
    status =
        disk_read(disk, (uint64_t)geometry.first_block * geometry.block_bytes, slot, sizeof slot);
    if (status == 0)
        status = disk_read(
            disk, geometry.table_offset + (uint64_t)(geometry.first_block - 1) * LINK_BYTES,
            last_fat_link, sizeof last_fat_link);
    if (status == 0)
        identity->reason = cmps111_dialect_of(slot, get_le32(last_fat_link) == END_MARK);
    if (identity->reason != NULL)
        identity->recognition = FOREIGN;
    return status;
}

static uint64_t fit_size(uint64_t wanted)
{
    const uint64_t blocks = wanted / DEFAULT_BLOCK_BYTES;
    return blocks >= MIN_BLOCKS && blocks <= INT32_MAX ? blocks * DEFAULT_BLOCK_BYTES : 0;
}

static int make(struct disk *disk, int64_t now)
{
    const uint32_t count = (uint32_t)(disk_size(disk) / DEFAULT_BLOCK_BYTES);
    const uint32_t root = 1 + (uint32_t)divide_up(count, DEFAULT_BLOCK_BYTES / LINK_BYTES);
    uint8_t superblock[SUPERBLOCK_BYTES];
    put_le32(superblock, magics[0]);
    put_le32(superblock + COUNT_AT, count);
    put_le32(superblock + FAT_COUNT_AT, root - 1);
    put_le32(superblock + BLOCK_BYTES_AT, DEFAULT_BLOCK_BYTES);
    put_le32(superblock + ROOT_AT, root);
    uint8_t dots[DOT_SLOTS * SLOT_BYTES];
    cmps111_encode_dots(root, root, now, dots);
    uint8_t end[LINK_BYTES];
    put_le32(end, END_MARK);

    int status =
        disk_fill(disk, DEFAULT_BLOCK_BYTES, (uint8_t)RESERVED_MARK, (uint64_t)root * LINK_BYTES);
    if (status == 0)
        status =
            disk_write(disk, DEFAULT_BLOCK_BYTES + (uint64_t)root * LINK_BYTES, end, sizeof end);
    if (status == 0)
        status = disk_write(disk, (uint64_t)root * DEFAULT_BLOCK_BYTES, dots, sizeof dots);
    return status == 0 ? disk_write(disk, 0, superblock, sizeof superblock) : status;
}

static int open_volume(struct disk *disk, struct volume **volume)
{
    return fat_open(&dialect, disk, volume);
}

const struct format cmps111_format = {
    .name = "cmps111",
    .longest_name = SLOT_NAME_BYTES - 1,
    .has_directories = true,
    .has_times = true,
    .default_bytes = 16 << 20,
    .sizes = "12K to just under 8192G",
    .rules = FAT_RULES_WITH(
        FAT_RULE(BAD_SUPERBLOCK) | FAT_RULE(START_BLOCK) | FAT_RULE(DIRECTORY_CYCLE) |
        FAT_RULE(DUPLICATE_NAME) | FAT_RULE(BAD_TYPE) | FAT_RULE(DOT_ENTRY) | FAT_RULE(ODD_LENGTH) |
        FAT_RULE(ODD_RESERVED_ENTRY) | FAT_RULE(SPARE_BLOCKS) | FAT_RULE(UNTERMINATED_NAME)),
    .identify = identify,
    .fit_size = fit_size,
    .make = make,
    .open = open_volume,
    .find_damaged_nodes = fat_find_damaged_nodes,
};
