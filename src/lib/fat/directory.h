/* Adds nodes to directories and removes them, both in memory and on the disk. Every function
 * returns 0 or a negative status. */
#ifndef FSLAB_LIB_FAT_DIRECTORY_H
#define FSLAB_LIB_FAT_DIRECTORY_H

#include "lib/fat/fat.h"

/* Checks that there is room for one more entry, and for `blocks` more blocks. Returns 0,
 * -ERR_NO_ENTRIES or -ERR_NO_BLOCKS. */
int directory_check_room(struct fat *fs, node_id directory, uint64_t blocks);
/* Finds the first free slot. If the directory is full, it adds a block to the directory. */
int directory_make_slot(struct fat *fs, node_id directory, uint32_t *slot);
/* Puts a node into a free slot, and writes its entry. The node must already have its blocks, and
 * the caller must have called node_begin_change on it. */
int directory_link(struct fat *fs, node_id id, node_id directory, uint32_t slot);
/* Writes the entry of a node that node_attach has put in a directory, and updates the directory's
 * modification time. */
int directory_store_entry(struct fat *fs, node_id id);
/* Removes a node from its directory. The node keeps its blocks. */
int directory_unlink(struct fat *fs, node_id id);
/* Moves the entries that follow the free `slot` in its block down by one, in memory only. Sets
 * `*moved` to the number of entries that moved. */
int directory_close_gap(struct fat *fs, node_id directory, uint32_t slot, uint32_t *moved);

/* Writes a node's entry, if it has one. */
int fat_write_entry(struct fat *fs, node_id id);
/* Zeroes a new block of a node, and writes the block's header if it has one. */
int directory_init_block(struct fat *fs, node_id id, uint32_t index);

/* Calls the format's write_block_header for each block of the directory. */
int directory_write_headers(struct fat *fs, node_id directory);
/* Writes the whole directory from memory. Slots that hold no node are marked free. */
int directory_rewrite(struct fat *fs, node_id directory);
/* Puts file `order[i]` in slot i of a flat format's root. `order` must list every file. */
int directory_reorder(struct fat *fs, const node_id *order, size_t count);

#endif
