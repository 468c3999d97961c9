#ifndef FSLAB_LIB_FAT_PACK_H
#define FSLAB_LIB_FAT_PACK_H

#include "lib/fat/fat.h"

/* Lays every chain out in one piece, in the order of a walk of the tree, with no gaps. Spare and
 * lost blocks are freed. It needs no free block. */
int fat_pack(struct volume *volume);

#endif
