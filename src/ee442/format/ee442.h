/* The format of METU's EE 442: a FAT of 4,096 entries, a list of 128 files, then blocks of 512
 * bytes. docs/formats/ee442.md has the layout. */
#ifndef FSLAB_EE442_FORMAT_EE442_H
#define FSLAB_EE442_FORMAT_EE442_H

#include "lib/volume/format.h"

enum {
    EE442_BLOCK_BYTES = 512,
    EE442_BLOCK_COUNT = 4096,
    EE442_LINK_BYTES = 4,
    EE442_ITEM_COUNT = 128,
    EE442_ITEM_BYTES = 256,
    EE442_LIST_AT = EE442_BLOCK_COUNT * EE442_LINK_BYTES,
    EE442_DATA_AT = EE442_LIST_AT + EE442_ITEM_COUNT * EE442_ITEM_BYTES,
    EE442_IMAGE_BYTES = EE442_DATA_AT + EE442_BLOCK_COUNT * EE442_BLOCK_BYTES
};

/* Its `make` also clears a FAT and list that are not zeros. */
extern const struct format ee442_format;

#endif
