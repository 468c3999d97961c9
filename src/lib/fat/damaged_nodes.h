/* Lists the files and directories of a damaged FAT volume whose content may be incomplete or
 * wrong. */
#ifndef FSLAB_LIB_FAT_DAMAGED_NODES_H
#define FSLAB_LIB_FAT_DAMAGED_NODES_H

#include "lib/fat/fat.h"

/* Fills in `damaged`. Returns 0 or a negative status. */
int fat_find_damaged_nodes(struct volume *volume, struct damaged_nodes *damaged);
/* Returns whether the image ends before the directory's last slot. */
bool fat_directory_is_cut_off(const struct fat *fs, node_id id);

#endif
