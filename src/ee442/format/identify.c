/* Weighs the evidence that an image is an EE 442 disk. There is no signature. A well-filled
 * CMPUT 379 disk starts with the same four bytes, so the FAT and the file list must fit too. */
#include "ee442/format/layout.h"

enum {
    EVIDENCE_END_IN_ENTRY_0 = 20,
    EVIDENCE_LINK_IN_ENTRY_0 = 8,
    EVIDENCE_JUST_FORMATTED = 12,
    /* These three are limits on a sum. Other formats keep file data where the FAT and the list
     * would be, and that data can look like anything. */
    MOST_EVIDENCE_FROM_LINKS = 8,
    MOST_EVIDENCE_FROM_ITEMS = 2 * EVIDENCE_SOUND_ENTRY,
    MOST_PENALTY = 24,
    FAULTS_PER_POINT = 4
};

struct tally {
    unsigned used_entries, invalid_entries, links_to_next_block;
    unsigned sound_files, damaged_files, noisy_items;
};

static uint32_t link_of(const uint8_t *tables, uint32_t block)
{
    return link_at(tables + block * EE442_LINK_BYTES);
}

/* Whether the chain ends after the blocks that the size needs, or after one spare block more. */
static bool chain_is_sound(const uint8_t *tables, uint32_t block, uint32_t size)
{
    const uint64_t needed = divide_up(size, EE442_BLOCK_BYTES);
    uint64_t length = 0;
    for (; is_block(block) && length <= needed; length++)
        block = link_of(tables, block);
    return block == LINK_END && length >= needed;
}

static void tally_item(const uint8_t *tables, const uint8_t *item, struct tally *tally)
{
    const uint32_t first = get_le32(item + FIRST_AT);
    const uint32_t size = get_le32(item + SIZE_AT);
    const bool name_ends = memchr(item, 0, NAME_BYTES) != NULL;
    const bool size_fits = size < EE442_BLOCK_COUNT * EE442_BLOCK_BYTES;
    /* Any short text that zeros follow looks like an empty file, so that proves nothing. */
    if (item_is_free(item) || (name_ends && size == 0 && !is_block(first)))
        return;
    if (size > 0 && size_fits && is_block(first) && chain_is_sound(tables, first, size))
        tally->sound_files++;
    else if (name_ends && size_fits && (is_block(first) || first == 0))
        tally->damaged_files++;
    else
        tally->noisy_items++;
}

static struct tally tally_tables(const uint8_t *tables)
{
    struct tally tally = {0};
    for (uint32_t block = 1; block < EE442_BLOCK_COUNT; block++) {
        const uint32_t link = link_of(tables, block);
        tally.used_entries += link != LINK_FREE;
        tally.invalid_entries += link == LINK_INVALID;
        tally.links_to_next_block += link == block + 1;
    }
    for (size_t at = EE442_LIST_AT; at < EE442_DATA_AT; at += EE442_ITEM_BYTES)
        tally_item(tables, tables + at, &tally);
    return tally;
}

static int weigh_tally(const struct tally *tally)
{
    const unsigned from_items =
        tally->sound_files * EVIDENCE_SOUND_ENTRY + tally->damaged_files * EVIDENCE_DAMAGED_ENTRY;
    const unsigned faults = tally->invalid_entries + tally->noisy_items;
    return (int)min_u64(from_items, MOST_EVIDENCE_FROM_ITEMS) +
           (int)min_u64(tally->links_to_next_block, MOST_EVIDENCE_FROM_LINKS) -
           (int)min_u64(faults / FAULTS_PER_POINT, MOST_PENALTY);
}

int ee442_identify(struct disk *disk, struct identity *identity)
{
    uint8_t tables[EE442_DATA_AT];
    const int status = disk_read(disk, 0, tables, sizeof tables);
    if (status != 0)
        return status;
    const struct tally tally = tally_tables(tables);
    const bool starts_with_end =
        get_le32(tables) == END_MARK || get_le32(tables) == MISPRINTED_END_MARK;
    const bool starts_with_link = is_block(link_of(tables, 0));
    const uint64_t length = disk_size(disk);

    if (starts_with_end || starts_with_link || tally.sound_files > 0)
        identity->evidence = weigh_tally(&tally);
    if (starts_with_end)
        identity->evidence += EVIDENCE_END_IN_ENTRY_0;
    if (starts_with_end && tally.used_entries == 0 && tally.noisy_items == 0)
        identity->evidence += EVIDENCE_JUST_FORMATTED;
    /* The foreign dialect has another file list, so items that do not fit are no evidence against.
     */
    if (starts_with_link)
        identity->evidence =
            (identity->evidence > 0 ? identity->evidence : 0) + EVIDENCE_LINK_IN_ENTRY_0;
    if (length == EE442_IMAGE_BYTES)
        identity->evidence += EVIDENCE_LENGTH;

    /* With a wrong length, no sound file and a broken FAT, only its first four bytes would fit. */
    const bool is_other_data =
        length != EE442_IMAGE_BYTES && tally.sound_files == 0 && tally.invalid_entries > 0;
    if (length < EE442_DATA_AT || identity->evidence <= 0 || is_other_data)
        return 0;
    if (starts_with_end || (starts_with_link && tally.sound_files > 0)) {
        identity->recognition = OURS;
    } else if (starts_with_link && tally.invalid_entries == 0) {
        identity->recognition = FOREIGN;
        identity->reason = "block-zero";
    }
    return 0;
}
