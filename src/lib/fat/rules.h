/* The rules that a check can report for a FAT image. Each format chooses the rules that apply to
 * it. */
#ifndef FSLAB_LIB_FAT_RULES_H
#define FSLAB_LIB_FAT_RULES_H

#include "lib/volume/report.h"

enum fat_rule {
    FAT_BAD_SUPERBLOCK,
    FAT_IMAGE_LENGTH,
    FAT_RESERVED_ENTRY,
    FAT_INVALID_LINK,
    FAT_START_BLOCK,
    FAT_BLOCK_MARKED_FREE,
    FAT_CHAIN_LOOP,
    FAT_SHARED_BLOCK,
    FAT_SHORT_CHAIN,
    FAT_LONG_CHAIN,
    FAT_CUT_OFF,
    FAT_LOST_BLOCKS,
    FAT_DIRECTORY_CYCLE,
    FAT_BAD_NAME,
    FAT_DUPLICATE_NAME,
    FAT_BAD_TYPE,
    FAT_DOT_ENTRY,
    FAT_BAD_POINTER,
    FAT_OVERFLOW_CHAIN,

    FAT_ODD_LENGTH,
    FAT_ODD_RESERVED_ENTRY,
    FAT_SPARE_BLOCKS,
    FAT_REPEATED_NAME,
    FAT_STRAY_START,
    FAT_MIXED_LINKS,
    FAT_UNTERMINATED_NAME,
    FAT_ODD_STAMP,
    FAT_DIRECTORY_SIZE,
    FAT_EMPTY_OVERFLOW,
    FAT_OVERFLOW_HEADER,
    FAT_RULE_COUNT
};

extern const struct rule fat_rules[FAT_RULE_COUNT];

#define FAT_RULE(name) (UINT64_C(1) << FAT_##name)

/* The value for a format's `rules` field: the rules that all FAT formats have, plus those in
 * `own`. */
#define FAT_RULES_WITH(own)                                                                 \
    {                                                                                       \
        fat_rules, FAT_RULE_COUNT,                                                          \
            ~(FAT_RULE(INVALID_LINK) | FAT_RULE(BLOCK_MARKED_FREE) | FAT_RULE(CHAIN_LOOP) | \
              FAT_RULE(SHARED_BLOCK) | FAT_RULE(SHORT_CHAIN) | FAT_RULE(CUT_OFF) |          \
              FAT_RULE(LOST_BLOCKS) | FAT_RULE(BAD_NAME) | (own))                           \
    }

#endif
