/* Entries: putting nodes into directories and taking them out, in memory and on the disk. */
#ifndef FSLAB_LIB_FAT_DIRECTORY_H
#define FSLAB_LIB_FAT_DIRECTORY_H

#include "lib/fat/fat.h"

/* Whether one more entry fits, with `blocks` to spare: 0, ERR_NO_ENTRIES or ERR_NO_BLOCKS. */
int directory_check_room(struct fat *fs, node_id directory, uint64_t blocks);
/* Finds the first free slot, adding a block if it must. */
int directory_make_slot(struct fat *fs, node_id directory, uint32_t *slot);
/* The node is touched, and has its blocks. */
int directory_link(struct fat *fs, node_id id, node_id directory, uint32_t slot);
/* The half of that which is on the disk, for a node that is already attached. */
int directory_store_link(struct fat *fs, node_id id);
int directory_unlink(struct fat *fs, node_id id);
/* In memory only: closes the gap at `slot` within its block, and says how many entries moved. */
int directory_close_gap(struct fat *fs, node_id directory, uint32_t slot, uint32_t *moved);

/* Writes a node's entry, if it has one. */
int fat_store(struct fat *fs, node_id id);
/* Zeroes a new block of a node, and writes its frame if it has one. */
int directory_start_block(struct fat *fs, node_id id, uint32_t index);

/* Writes all that a directory holds besides its entries. */
int directory_frame(struct fat *fs, node_id directory);
/* Writes all of a directory from memory, so that slots which hold no node become free. */
int directory_rewrite(struct fat *fs, node_id directory);
/* Gives a flat format's files these slots, from 0. `order` has every file. */
int directory_reorder(struct fat *fs, const node_id *order, size_t count);

#endif
