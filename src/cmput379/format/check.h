/* The rules of the CMPUT 379 format, and the one checker of them. */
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
    /* The part of RULE_BAD_NAME that one edition checks. It has the same name, so lists of the
     * rules leave it out. */
    RULE_NAME_STARTS_WITH_NUL = CMPUT379_RULE_COUNT
};

extern const struct rule cmput379_rules[CMPUT379_RULE_COUNT + 1];

/* Every rule that the superblock and the image's length can break. It reads no data block. */
int cmput379_check_superblock(const struct superblock *super, uint64_t image_bytes,
                              struct report *report);
/* The one rule that needs the data, and that M therefore leaves out. */
int cmput379_check_free_blocks(const struct superblock *super, struct disk *disk,
                               struct report *report);

#endif
