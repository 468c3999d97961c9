/* The tree in memory: the nodes, and their slots in directories. These functions write no entries
 * to the disk. Those that return an int return 0 or a negative status. */
#ifndef FSLAB_LIB_FAT_NODES_H
#define FSLAB_LIB_FAT_NODES_H

#include "lib/fat/name_index.h"

int nodes_reserve(struct fat *fs, size_t count);
/* Makes a node that is in no directory yet. Unless `loading` is set, a rollback removes the
 * node. */
int node_add(struct fat *fs, const struct fat_entry *entry, bool loading, node_id *id);
/* Saves a copy of the node for a rollback. Call this before you change a node. */
int node_begin_change(struct fat *fs, node_id id);
/* Gives the node its own node_lists. Directories, and nodes saved by node_begin_change, already
 * have them. */
int node_need_lists(struct fat *fs, node_id id);
/* Call node_begin_change first. The node must not be in a directory. */
int node_set_name(struct fat *fs, node_id id, const char *name);

/* These put a node into a free slot of a directory, and take it out again. */
int node_attach(struct fat *fs, node_id id, node_id directory, uint32_t slot);
void node_detach(struct fat *fs, node_id id);
/* Moves the children in slots `first` to `end` - 1 down by `by` slots. The `by` slots below `first`
 * must be free. */
int nodes_move_down(struct fat *fs, node_id directory, uint32_t first, uint32_t end, uint32_t by);

/* Returns the child in this slot, or NO_NODE. */
static inline node_id node_in_slot(const struct fat *fs, node_id directory, uint64_t slot)
{
    const struct fat_node *node = fat_node(fs, directory);
    return slot < node->lists->slots.count ? node->lists->slots.items[slot] : NO_NODE;
}

/* Returns the child with this number, counted from 0 without the free slots, or NO_NODE. It starts
 * where the directory's last call stopped, so going through a directory takes one pass. */
node_id node_nth_child(struct fat *fs, node_id directory, uint32_t number);

/* Ends the transaction, keeping or undoing its changes. */
void nodes_end_transaction(struct fat *fs, bool keep);
void nodes_free(struct fat *fs);

#endif
