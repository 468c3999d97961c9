/* Which files and directories of a FAT volume may come out incomplete or wrong. */
#ifndef FSLAB_LIB_FAT_HARM_H
#define FSLAB_LIB_FAT_HARM_H

#include "lib/fat/fat.h"

int fat_find_harm(struct volume *volume, struct harm *harm);
/* Whether the image ends before the last of this directory's slots. */
bool fat_directory_is_cut_off(const struct fat *fs, node_id id);

#endif
