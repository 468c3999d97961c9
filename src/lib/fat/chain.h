/* Finds, adds and removes the blocks in the chain of a file or directory. The functions that return
 * an int return 0 or a negative status. */
#ifndef FSLAB_LIB_FAT_CHAIN_H
#define FSLAB_LIB_FAT_CHAIN_H

#include "lib/fat/fat.h"

/* Returns how many blocks a file of this size needs, including its header blocks. */
uint64_t chain_blocks_needed(const struct fat *fs, uint64_t size);

/* Fills the node's `chain` list with all its blocks. Only the first call walks the table. */
int chain_list(struct fat *fs, node_id id);
/* Sets `*offset` to the position in the image of byte `at` in the chain's block number `index`. It
 * also fills the node's `chain` list, at least as far as the node's size needs. */
int chain_locate(struct fat *fs, node_id id, uint32_t index, uint32_t at, uint64_t *offset);

/* Allocates or frees blocks at the end of the chain. If too few blocks are free, it returns
 * -ERR_NO_BLOCKS and changes nothing. The caller must write the node's entry afterwards. */
int chain_set_length(struct fat *fs, node_id id, uint64_t blocks);
/* Removes one block from the chain and frees it. `index` must not be 0. */
int chain_drop_block(struct fat *fs, node_id id, uint32_t index);

#endif
