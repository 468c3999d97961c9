/* The file allocation table in memory. */
#ifndef FSLAB_LIB_FAT_TABLE_H
#define FSLAB_LIB_FAT_TABLE_H

#include "lib/fat/fat.h"

int table_load(struct fat *fs);
void table_free(struct fat *fs);

/* To be called before any change: it extends a short image, as the formats ask. */
int fat_begin_change(struct fat *fs);

int table_set(struct fat *fs, uint32_t block, uint32_t link);
/* Takes the lowest free block, and marks it as the end of a chain. */
int table_allocate(struct fat *fs, node_id owner, uint32_t *block);

/* Writes the `link_bytes` that stand for a link in the image. */
void table_encode_link(const struct fat *fs, uint32_t link, uint8_t *raw);
int table_flush(struct fat *fs);
/* Ends the transaction, keeping or undoing its changes. */
void table_end_transaction(struct fat *fs, bool keep);

#endif
