/* Reads a volume into memory. Loading also checks the volume, and records what is wrong in
 * fs->findings. The functions that return an int return 0 or a negative status. */
#ifndef FSLAB_LIB_FAT_LOAD_H
#define FSLAB_LIB_FAT_LOAD_H

#include "lib/fat/fat.h"

/* Initialises `fs` and loads the image. Call fat_unload afterwards, even if this fails. */
int fat_load(struct fat *fs, const struct fat_dialect *dialect, struct disk *disk);
void fat_unload(struct fat *fs);
/* Flushes the table, then loads the volume again, with the changes of the current transaction. If
 * this fails, the volume can only be closed. */
int fat_reload(struct fat *fs);

/* A format calls the following functions from its read_entries. */

/* Reads the first `length` bytes of a block. It reads ahead, because the children of one directory
 * are usually close together. */
int fat_read_block_start(struct fat *fs, uint32_t block, uint8_t *bytes, size_t length);
/* Adds a node for the entry to the block's directory, and reports a duplicate name. */
int fat_found_entry(const struct directory_block *block, const struct fat_entry *entry,
                    node_id *id);
/* Like fat_found_entry, for a file in the root of a flat format. It also reports a name that has no
 * NUL within `name_bytes`. */
int fat_found_root_file(const struct directory_block *block, uint32_t slot, const uint8_t *name,
                        size_t name_bytes, uint32_t size, uint32_t first);

#endif
