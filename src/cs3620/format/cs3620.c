/* Reads the MBR of a CS 3620 image, recognises such an image, and makes an empty one. */
#include "cs3620/format/cs3620.h"

#include <inttypes.h>

#include "cs3620/format/entries.h"
#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/damaged_nodes.h"
#include "lib/fat/describe.h"
#include "lib/fat/findings.h"

enum {
    CLUSTER_SECTORS_AT = 2,
    CLUSTERS_AT = 4,
    FAT_START_AT = 6,
    FAT_LENGTH_AT = 8,
    DATA_START_AT = 10,
    DATA_LENGTH_AT = 12,
    DISK_NAME_AT = 14,
    DISK_NAME_BYTES = 32,
    MBR_BYTES = 46,

    LINK_BYTES = 2,
    FREE_MARK = 0xFFFF,
    END_MARK = 0xFFFE,

    MIN_SECTOR_BYTES = 64,
    DEFAULT_SECTOR_BYTES = 512,
    MAX_CLUSTER_BYTES = 1 << 20,
    MIN_CLUSTERS = 3
};

static uint64_t cluster_bytes_of(const uint8_t *mbr)
{
    return (uint64_t)get_le16(mbr) * get_le16(mbr + CLUSTER_SECTORS_AT);
}

static bool mbr_is_plausible(const uint8_t *mbr, uint64_t image_bytes)
{
    const unsigned data_start = get_le16(mbr + DATA_START_AT);
    return image_bytes >= MBR_BYTES && get_le16(mbr) >= MIN_SECTOR_BYTES &&
           cluster_bytes_of(mbr) > 0 && get_le16(mbr + FAT_START_AT) == 1 && data_start >= 2 &&
           data_start == 1U + get_le16(mbr + FAT_LENGTH_AT) &&
           data_start < get_le16(mbr + CLUSTERS_AT);
}

static int read_superblock(struct fat *fs)
{
    uint8_t mbr[MBR_BYTES];
    const int status = disk_read(fs->volume.disk, 0, mbr, sizeof mbr);
    if (status != 0)
        return status;
    const uint64_t cluster_bytes = cluster_bytes_of(mbr);
    const uint32_t data_length = get_le16(mbr + DATA_LENGTH_AT);
    if (!mbr_is_plausible(mbr, disk_size(fs->volume.disk)))
        fat_reject_geometry(fs, "the sizes and start positions in the MBR contradict each other");
    else if (cluster_bytes > MAX_CLUSTER_BYTES)
        fat_reject_geometry(fs, CS3620_CLUSTER_LIMIT);
    else if (get_le16(mbr + FAT_LENGTH_AT) * cluster_bytes < (uint64_t)data_length * LINK_BYTES)
        fat_reject_geometry(fs, "the FAT area is too small for %" PRIu32 " entries", data_length);
    if (fs->volume.has_bad_superblock)
        return 0;

    fs->geometry = (struct fat_geometry){
        .image_bytes = get_le16(mbr + CLUSTERS_AT) * cluster_bytes,
        .table_offset = cluster_bytes,
        .data_offset = get_le16(mbr + DATA_START_AT) * cluster_bytes,
        .block_bytes = (uint32_t)cluster_bytes,
        .block_count = data_length,
        .first_link = 1,
        .slots_per_block = (uint32_t)(cluster_bytes - CS3620_ENTRY_BYTES) / POINTER_BYTES - 1,
    };
    if (memchr(mbr + DISK_NAME_AT, 0, DISK_NAME_BYTES) == NULL)
        fat_report(fs, FAT_UNTERMINATED_NAME, NO_NODE, NO_BLOCKS,
                   "the disk's name fills all %d bytes", DISK_NAME_BYTES);
    return 0;
}

static int describe(struct fat *fs, uint64_t offset, struct region *region)
{
    static const struct record_field mbr[] = {{"sector_sz", 0, 2, AS_NUMBER},
                                              {"cluster_sz", CLUSTER_SECTORS_AT, 2, AS_NUMBER},
                                              {"disk_sz", CLUSTERS_AT, 2, AS_NUMBER},
                                              {"fat_start", FAT_START_AT, 2, AS_NUMBER},
                                              {"fat_len", FAT_LENGTH_AT, 2, AS_NUMBER},
                                              {"data_start", DATA_START_AT, 2, AS_NUMBER},
                                              {"data_len", DATA_LENGTH_AT, 2, AS_NUMBER},
                                              {"disk_name", DISK_NAME_AT, DISK_NAME_BYTES, AS_TEXT},
                                              {0}};
    if (offset < MBR_BYTES)
        return fat_describe_record(fs, 0, MBR_BYTES, "MBR", mbr, region);
    return cs3620_describe_entry(fs, offset, region);
}

static const struct fat_dialect dialect = {
    .format = &cs3620_format,
    .link_bytes = LINK_BYTES,
    .free_mark = FREE_MARK,
    .end_mark = END_MARK,
    .header_blocks = 1,
    .min_blocks = 1,
    .read_superblock = read_superblock,
    .allows_name = cs3620_allows_name,
    .read_entries = cs3620_read_entries,
    .store = cs3620_store,
    .erase = cs3620_erase,
    .close_gap = cs3620_close_gap,
    .describe = describe,
    .confidence = cs3620_confidence,
    .write_block_header = cs3620_write_block_header,
    .examine_lost = cs3620_examine_lost,
};

/* Returns how strongly the MBR suggests this format. A valid MBR passes five tests. Other data can
 * pass one test by chance, and an MBR with one damaged number still passes at least two. */
static int evidence_from_mbr(const uint8_t *mbr, uint64_t image_bytes)
{
    const uint64_t cluster_bytes = cluster_bytes_of(mbr);
    const uint64_t clusters = get_le16(mbr + CLUSTERS_AT);
    const uint64_t fat_length = get_le16(mbr + FAT_LENGTH_AT);
    const uint64_t data_start = get_le16(mbr + DATA_START_AT);
    const bool has_size = cluster_bytes > 0 && clusters > 0;
    const int agreements =
        (get_le16(mbr + FAT_START_AT) == 1) + (fat_length > 0 && data_start == 1 + fat_length) +
        (data_start > 0 && data_start < clusters &&
         get_le16(mbr + DATA_LENGTH_AT) == clusters - data_start) +
        (has_size && fat_length == divide_up(clusters * LINK_BYTES, cluster_bytes)) +
        (has_size && image_bytes == clusters * cluster_bytes);
    return agreements >= 2 ? agreements * EVIDENCE_HEADER / 4 : 0;
}

static int identify(struct disk *disk, struct identity *identity)
{
    uint8_t mbr[MBR_BYTES];
    uint8_t root[ROOT_PREFIX_BYTES];
    int status = disk_read(disk, 0, mbr, sizeof mbr);
    if (status != 0)
        return status;
    identity->evidence = evidence_from_mbr(mbr, disk_size(disk));
    if (!mbr_is_plausible(mbr, disk_size(disk)))
        return 0;
    const uint64_t root_offset = get_le16(mbr + DATA_START_AT) * cluster_bytes_of(mbr);
    status = disk_read(disk, root_offset, root, sizeof root);
    if (get_le16(mbr + DATA_LENGTH_AT) !=
        get_le16(mbr + CLUSTERS_AT) - get_le16(mbr + DATA_START_AT))
        identity->reason = "starter";
    else if (status != 0 || root_offset + CS3620_ENTRY_BYTES > disk_size(disk))
        identity->reason = "unknown";
    else
        identity->reason = cs3620_dialect_of(root, root_offset);
    identity->recognition = identity->reason == NULL ? THIS_FORMAT : FOREIGN;
    if (identity->recognition == THIS_FORMAT)
        identity->evidence += EVIDENCE_HEADER; /* the root is where the MBR says */
    if (identity->recognition == THIS_FORMAT && cluster_bytes_of(mbr) > MAX_CLUSTER_BYTES)
        *identity = (struct identity){OVER_LIMIT, CS3620_CLUSTER_LIMIT, identity->evidence};
    return status;
}

int cs3620_measure(struct cs3620_shape shape, uint64_t *image_bytes)
{
    const uint64_t cluster_bytes = (uint64_t)shape.sector_bytes * shape.sectors_per_cluster;
    *image_bytes = cluster_bytes * shape.clusters;
    if (shape.sector_bytes < MIN_SECTOR_BYTES || cluster_bytes == 0 ||
        shape.clusters < MIN_CLUSTERS)
        return -EINVAL;
    return cluster_bytes <= MAX_CLUSTER_BYTES ? 0 : -ERR_OVER_LIMIT;
}

int cs3620_make(struct disk *disk, struct cs3620_shape shape, int64_t now)
{
    static const char disk_name[] = "no name";
    const uint64_t cluster_bytes = (uint64_t)shape.sector_bytes * shape.sectors_per_cluster;
    const uint16_t data_start =
        (uint16_t)(1 + divide_up((uint64_t)shape.clusters * LINK_BYTES, cluster_bytes));
    const uint16_t data_length = (uint16_t)(shape.clusters - data_start);
    uint8_t mbr[MBR_BYTES] = {0};
    put_le16(mbr, shape.sector_bytes);
    put_le16(mbr + CLUSTER_SECTORS_AT, shape.sectors_per_cluster);
    put_le16(mbr + CLUSTERS_AT, shape.clusters);
    put_le16(mbr + FAT_START_AT, 1);
    put_le16(mbr + FAT_LENGTH_AT, (uint16_t)(data_start - 1));
    put_le16(mbr + DATA_START_AT, data_start);
    put_le16(mbr + DATA_LENGTH_AT, data_length);
    memcpy(mbr + DISK_NAME_AT, disk_name, sizeof disk_name);
    uint8_t root[CS3620_ENTRY_BYTES];
    cs3620_encode_root(now, root);
    uint8_t end[LINK_BYTES];
    put_le16(end, END_MARK);

    int status =
        disk_fill(disk, cluster_bytes, (uint8_t)FREE_MARK, (uint64_t)data_length * LINK_BYTES);
    if (status == 0)
        status = disk_write(disk, cluster_bytes, end, sizeof end);
    if (status == 0)
        status = disk_write(disk, data_start * cluster_bytes, root, sizeof root);
    return status == 0 ? disk_write(disk, 0, mbr, sizeof mbr) : status;
}

/* Returns the shape with the smallest clusters that needs at most 65,535 clusters. The cluster size
 * starts at one sector and doubles. */
static struct cs3620_shape shape_for(uint64_t bytes)
{
    uint64_t cluster_bytes = DEFAULT_SECTOR_BYTES;
    while (bytes / cluster_bytes > UINT16_MAX && cluster_bytes <= MAX_CLUSTER_BYTES)
        cluster_bytes *= 2;
    return (struct cs3620_shape){DEFAULT_SECTOR_BYTES,
                                 (uint16_t)(cluster_bytes / DEFAULT_SECTOR_BYTES),
                                 (uint16_t)(bytes / cluster_bytes)};
}

static uint64_t fit_size(uint64_t wanted)
{
    uint64_t bytes;
    return cs3620_measure(shape_for(wanted), &bytes) == 0 ? bytes : 0;
}

static int make(struct disk *disk, int64_t now)
{
    return cs3620_make(disk, shape_for(disk_size(disk)), now);
}

static int open_volume(struct disk *disk, struct volume **volume)
{
    return fat_open(&dialect, disk, volume);
}

const struct format cs3620_format = {
    .name = "cs3620",
    .longest_name = ENTRY_NAME_BYTES,
    .has_directories = true,
    .has_times = true,
    .default_bytes = UINT16_MAX * DEFAULT_SECTOR_BYTES,
    .sizes = "1536 bytes to 65535M",
    .rules = FAT_RULES_WITH(
        FAT_RULE(BAD_SUPERBLOCK) | FAT_RULE(IMAGE_LENGTH) | FAT_RULE(LONG_CHAIN) |
        FAT_RULE(DIRECTORY_CYCLE) | FAT_RULE(DUPLICATE_NAME) | FAT_RULE(BAD_TYPE) |
        FAT_RULE(BAD_POINTER) | FAT_RULE(OVERFLOW_CHAIN) | FAT_RULE(ODD_LENGTH) |
        FAT_RULE(UNTERMINATED_NAME) | FAT_RULE(ODD_STAMP) | FAT_RULE(DIRECTORY_SIZE) |
        FAT_RULE(EMPTY_OVERFLOW) | FAT_RULE(OVERFLOW_HEADER)),
    .identify = identify,
    .fit_size = fit_size,
    .make = make,
    .open = open_volume,
    .find_damaged_nodes = fat_find_damaged_nodes,
};
