/* src/ee442 is the file system of METU's EE 442. An image has a FAT of 4,096 entries, a file list
 * of 128 items, and then blocks of 512 bytes. docs/formats/ee442.md has the layout. The code for
 * chains, directories and checks is in lib/fat.
 *
 * Read the folder in this order:
 *
 *   format/layout.h    the bytes of a FAT entry and of an item
 *   format/ee442.c     reads and writes the FAT entries and the file list
 *   format/identify.c  decides whether an image has this format
 *   myfs/              myfs, the course's program. Start at myfs.h. */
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

/* This format's `make` also works on a used disk: it clears the FAT and the file list. */
extern const struct format ee442_format;

#endif
