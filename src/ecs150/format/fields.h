/* The sizes and offsets of the fields in an image. docs/formats/ecs150.md has the layout. */
#ifndef FSLAB_ECS150_FORMAT_FIELDS_H
#define FSLAB_ECS150_FORMAT_FIELDS_H

#include "ecs150/format/ecs150.h"

enum {
    BLOCK_BYTES = ECS150_BLOCK_BYTES,
    SIGNATURE_BYTES = 8,
    TOTAL_AT = 8,
    ROOT_AT = 10,
    DATA_AT = 12,
    DATA_COUNT_AT = 14,
    FAT_COUNT_AT = 16,
    SUPERBLOCK_BYTES = 17,

    LINK_BYTES = 2,
    LINKS_PER_BLOCK = BLOCK_BYTES / LINK_BYTES,
    END_MARK = 0xFFFF,

    ENTRY_BYTES = 32,
    ENTRY_COUNT = BLOCK_BYTES / ENTRY_BYTES,
    NAME_BYTES = 16,
    SIZE_AT = 16,
    FIRST_AT = 20,

    /* The superblock, one FAT block, the root directory, and data block 0. */
    MIN_BLOCKS = 4,
    COURSE_DATA_BLOCKS = 8192
};

#endif
