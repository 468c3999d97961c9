/* Defragments a FAT volume. */
#ifndef FSLAB_LIB_FAT_DEFRAG_H
#define FSLAB_LIB_FAT_DEFRAG_H

#include "lib/fat/fat.h"

/* Makes every chain contiguous, with no free blocks between chains, in the order of a walk of the
 * tree. Lost blocks, and blocks past the end of a file, are freed. It works on a full disk. Returns
 * 0 or a negative status. */
int fat_defrag(struct volume *volume);

#endif
