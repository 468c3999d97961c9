/* The file allocation table in memory: changes links, allocates blocks, and writes the changes to
 * the disk. The functions that return an int return 0 or a negative status. */
#ifndef FSLAB_LIB_FAT_TABLE_H
#define FSLAB_LIB_FAT_TABLE_H

#include "lib/fat/fat.h"

int table_load(struct fat *fs);
void table_free(struct fat *fs);

/* Call this before any change. It extends an image that is too short, and fails if the disk cannot
 * be written. */
int fat_begin_change(struct fat *fs);

/* Changes a block's link in memory, and saves the old link for a rollback. */
int table_set(struct fat *fs, uint32_t block, uint32_t link);
/* Takes the lowest free block, and marks it as the end of a chain. */
int table_allocate(struct fat *fs, node_id owner, uint32_t *block);

/* Encodes a link into `raw` as the image stores it, in `link_bytes` bytes. */
void table_encode_link(const struct fat *fs, uint32_t link, uint8_t *raw);
/* Writes the changed links into the disk's transaction. */
int table_flush(struct fat *fs);
/* Ends the transaction, keeping or undoing its changes. */
void table_end_transaction(struct fat *fs, bool keep);

#endif
