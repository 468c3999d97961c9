/* Decides whether an image is an EE 442 disk. The format has no signature. A nearly full CMPUT 379
 * disk starts with the same four bytes, so the FAT and the file list must look valid too. */
#include "ee442/format/layout.h"

enum {
    EVIDENCE_END_IN_ENTRY_0 = 20,
    EVIDENCE_LINK_IN_ENTRY_0 = 8,
    EVIDENCE_JUST_FORMATTED = 12,
    /* Each of these three limits a sum. Other formats keep file data where this format has its FAT
     * and file list, and that data can look like anything. */
    MAX_EVIDENCE_FROM_LINKS = 8,
    MAX_EVIDENCE_FROM_ITEMS = 2 * EVIDENCE_VALID_ENTRY,
    MAX_PENALTY = 24,
    FAULTS_PER_POINT = 4
};

struct counts {
    unsigned used_entries, invalid_entries, links_to_next_block;
    unsigned valid_files, damaged_files, invalid_items;
};

static uint32_t link_of(const uint8_t *tables, uint32_t block)
{
    return link_at(tables + block * EE442_LINK_BYTES);
}

/* Returns whether the chain has the number of blocks that the size needs, or one more. */
static bool chain_is_valid(const uint8_t *tables, uint32_t block, uint32_t size)
{
    const uint64_t needed = divide_up(size, EE442_BLOCK_BYTES);
    uint64_t length = 0;
    for (; is_block(block) && length <= needed; length++)
        block = link_of(tables, block);
    return block == LINK_END && length >= needed;
}

static void count_item(const uint8_t *tables, const uint8_t *item, struct counts *counts)
{
    const uint32_t first = get_le32(item + FIRST_AT);
    const uint32_t size = get_le32(item + SIZE_AT);
    const bool name_ends = memchr(item, 0, NAME_BYTES) != NULL;
    const bool size_fits = size < EE442_BLOCK_COUNT * EE442_BLOCK_BYTES;
    /* Any short text followed by zeros looks like an empty file, so an empty file is no
     * evidence. */
    if (item_is_free(item) || (name_ends && size == 0 && !is_block(first)))
        return;
    if (size > 0 && size_fits && is_block(first) && chain_is_valid(tables, first, size))
        counts->valid_files++;
    else if (name_ends && size_fits && (is_block(first) || first == 0))
        counts->damaged_files++;
    else
        counts->invalid_items++;
}

static struct counts count_tables(const uint8_t *tables)
{
    struct counts counts = {0};
    for (uint32_t block = 1; block < EE442_BLOCK_COUNT; block++) {
        const uint32_t link = link_of(tables, block);
        counts.used_entries += link != LINK_FREE;
        counts.invalid_entries += link == LINK_INVALID;
        counts.links_to_next_block += link == block + 1;
    }
    for (size_t at = EE442_LIST_AT; at < EE442_DATA_AT; at += EE442_ITEM_BYTES)
        count_item(tables, tables + at, &counts);
    return counts;
}

static int evidence_from_counts(const struct counts *counts)
{
    const unsigned from_items =
        counts->valid_files * EVIDENCE_VALID_ENTRY + counts->damaged_files * EVIDENCE_DAMAGED_ENTRY;
    const unsigned faults = counts->invalid_entries + counts->invalid_items;
    return (int)min_u64(from_items, MAX_EVIDENCE_FROM_ITEMS) +
           (int)min_u64(counts->links_to_next_block, MAX_EVIDENCE_FROM_LINKS) -
           (int)min_u64(faults / FAULTS_PER_POINT, MAX_PENALTY);
}

int ee442_identify(struct disk *disk, struct identity *identity)
{
    uint8_t tables[EE442_DATA_AT];
    const int status = disk_read(disk, 0, tables, sizeof tables);
    if (status != 0)
        return status;
    const struct counts counts = count_tables(tables);
    const bool starts_with_end =
        get_le32(tables) == END_MARK || get_le32(tables) == MISPRINTED_END_MARK;
    const bool starts_with_link = is_block(link_of(tables, 0));
    const uint64_t length = disk_size(disk);

    if (starts_with_end || starts_with_link || counts.valid_files > 0)
        identity->evidence = evidence_from_counts(&counts);
    if (starts_with_end)
        identity->evidence += EVIDENCE_END_IN_ENTRY_0;
    if (starts_with_end && counts.used_entries == 0 && counts.invalid_items == 0)
        identity->evidence += EVIDENCE_JUST_FORMATTED;
    /* The block-zero dialect has a different file list, so invalid items do not count against
     * it. */
    if (starts_with_link)
        identity->evidence =
            (identity->evidence > 0 ? identity->evidence : 0) + EVIDENCE_LINK_IN_ENTRY_0;
    if (length == EE442_IMAGE_BYTES)
        identity->evidence += EVIDENCE_LENGTH;

    /* If the length is wrong, no file is valid and the FAT is broken, only the first four bytes
     * match this format. That is not enough. */
    const bool is_other_data =
        length != EE442_IMAGE_BYTES && counts.valid_files == 0 && counts.invalid_entries > 0;
    if (length < EE442_DATA_AT || identity->evidence <= 0 || is_other_data)
        return 0;
    if (starts_with_end || (starts_with_link && counts.valid_files > 0)) {
        identity->recognition = THIS_FORMAT;
    } else if (starts_with_link && counts.invalid_entries == 0) {
        identity->recognition = FOREIGN;
        identity->reason = "block-zero";
    }
    return 0;
}
