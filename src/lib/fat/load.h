/* Reading a volume into memory, which is also its check. */
#ifndef FSLAB_LIB_FAT_LOAD_H
#define FSLAB_LIB_FAT_LOAD_H

#include "lib/fat/fat.h"

/* Sets up `fs` from nothing. Unload it after a failure too. */
int fat_load(struct fat *fs, const struct fat_dialect *dialect, struct disk *disk);
void fat_unload(struct fat *fs);
/* Flushes, and reads it all again as the transaction has it. After a failure, only close it. */
int fat_reload(struct fat *fs);

/* For formats, while they read entries. */

/* The start of a child's block. Siblings mostly lie close together, so it reads ahead. */
int fat_read_header(struct fat *fs, uint32_t block, uint8_t *bytes, size_t length);
int fat_found_entry(const struct directory_block *block, const struct fat_entry *entry,
                    node_id *id);
/* The same for a file in a fixed list, whose name must end within `name_bytes`. */
int fat_found_listed_file(const struct directory_block *block, uint32_t slot, const uint8_t *name,
                          size_t name_bytes, uint32_t size, uint32_t first);

#endif
