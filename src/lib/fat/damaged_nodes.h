/* Which files and directories of a FAT volume may come out incomplete or wrong. */
#ifndef FSLAB_LIB_FAT_DAMAGED_NODES_H
#define FSLAB_LIB_FAT_DAMAGED_NODES_H

#include "lib/fat/fat.h"

int fat_find_damaged_nodes(struct volume *volume, struct damaged_nodes *damaged);
/* Whether the image ends before the last of this directory's slots. */
bool fat_directory_is_cut_off(const struct fat *fs, node_id id);

#endif
