/* The consistency checks. A rule is one thing that must be true of a disk, and a finding is one
 * place where a rule is broken. M, `fslab check` and `fslab repair` all use these checks. */
#ifndef FSLAB_CMPUT379_FORMAT_CHECK_H
#define FSLAB_CMPUT379_FORMAT_CHECK_H

#include "cmput379/format/superblock.h"
#include "lib/disk/disk.h"
#include "lib/volume/report.h"

enum cmput379_rule {
    RULE_SHORT_IMAGE,
    RULE_BLOCK_MARKED_FREE,
    RULE_SHARED_BLOCK,
    RULE_LOST_BLOCKS,
    RULE_DUPLICATE_NAME,
    RULE_DIRTY_FREE_INODE,
    RULE_UNNAMED_INODE,
    RULE_START_BLOCK,
    RULE_PAST_LAST_BLOCK,
    RULE_DIRECTORY_WITH_BLOCKS,
    RULE_PARENT_126,
    RULE_PARENT_NOT_DIRECTORY,
    RULE_OWN_PARENT,
    RULE_PARENT_CYCLE,
    RULE_EMPTY_FILE,
    RULE_SUPERBLOCK_MARKED_FREE,
    RULE_BAD_NAME,
    RULE_NAME_PADDING,
    RULE_STALE_DATA,
    RULE_LONG_IMAGE,
    CMPUT379_RULE_COUNT,
    /* A special case of RULE_BAD_NAME, which only the 2025 edition checks. Both rules are named
     * "bad-name", so this one is not counted, and lists of the rules show that name once. */
    RULE_NAME_STARTS_WITH_NUL = CMPUT379_RULE_COUNT
};

extern const struct rule cmput379_rules[CMPUT379_RULE_COUNT + 1];

/* Checks the superblock and the image's length, and adds the findings to `report`. It reads no data
 * block. Returns 0, even if there are findings, or -ENOMEM. */
int cmput379_check_superblock(const struct superblock *super, uint64_t image_bytes,
                              struct report *report);
/* Checks that the free blocks hold only zeros. M does not call this, because M reads only the
 * superblock. Returns 0, even if there are findings, or a negative status. */
int cmput379_check_free_blocks(const struct superblock *super, struct disk *disk,
                               struct report *report);

#endif
