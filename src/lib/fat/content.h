/* Reads, writes and resizes files, and sets their times. Each function implements the operation of
 * the same name in struct volume_ops (lib/volume/volume.h). */
#ifndef FSLAB_LIB_FAT_CONTENT_H
#define FSLAB_LIB_FAT_CONTENT_H

#include "lib/fat/fat.h"

int fat_find_file_range(struct volume *volume, node_id id, uint64_t offset, uint64_t length,
                        struct file_range *range);
int fat_read(struct volume *volume, node_id id, uint64_t offset, void *bytes, size_t length);
int fat_write(struct volume *volume, node_id id, uint64_t offset, const void *bytes, size_t length);
int fat_resize(struct volume *volume, node_id id, uint64_t size);
uint64_t fat_largest_size(struct volume *volume, node_id id);
int fat_set_times(struct volume *volume, node_id id, int64_t accessed, int64_t modified);

#endif
