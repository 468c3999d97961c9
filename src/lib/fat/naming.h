/* Creates, moves and removes files and directories. Each function implements the operation of the
 * same name in struct volume_ops (lib/volume/volume.h). */
#ifndef FSLAB_LIB_FAT_NAMING_H
#define FSLAB_LIB_FAT_NAMING_H

#include "lib/fat/fat.h"

int fat_create(struct volume *volume, node_id directory, const char *name, bool is_directory,
               uint64_t size, node_id *id);
int fat_remove(struct volume *volume, node_id id);
int fat_move(struct volume *volume, node_id id, node_id directory, const char *name);
void fat_hold(struct volume *volume, node_id id);
int fat_release(struct volume *volume, node_id id);

#endif
