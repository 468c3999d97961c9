/* A node's chain of blocks: finding them, growing it and cutting it. */
#ifndef FSLAB_LIB_FAT_CHAIN_H
#define FSLAB_LIB_FAT_CHAIN_H

#include "lib/fat/fat.h"

/* For a file of this size, its header included. */
uint64_t chain_blocks_needed(const struct fat *fs, uint64_t size);

/* Makes the node's `chain` hold all its blocks. It walks the table the first time only. */
int chain_list(struct fat *fs, node_id id);
/* Where in the image byte `at` of the chain's block `index` is. Afterwards `chain` holds at least
 * the blocks that the node's size needs. */
int chain_locate(struct fat *fs, node_id id, uint32_t index, uint32_t at, uint64_t *offset);

/* Allocates or frees at the end. ERR_NO_BLOCKS changes nothing. The entry is the caller's to store.
 */
int chain_set_length(struct fat *fs, node_id id, uint64_t blocks);
/* Frees one block that is not the first, and links its neighbours. */
int chain_drop_block(struct fat *fs, node_id id, uint32_t index);

#endif
