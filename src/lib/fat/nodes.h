/* The tree in memory: nodes, and their places in directories. Nothing here touches the disk. */
#ifndef FSLAB_LIB_FAT_NODES_H
#define FSLAB_LIB_FAT_NODES_H

#include "lib/fat/name_index.h"

int nodes_reserve(struct fat *fs, size_t count);
/* A node in no directory yet. Outside a load, it is part of the transaction. */
int node_add(struct fat *fs, const struct fat_entry *entry, bool loading, node_id *id);
/* To be called before changing a node. */
int node_touch(struct fat *fs, node_id id);
/* Gives it lists of its own. Directories, and nodes that are touched, have them. */
int node_need_lists(struct fat *fs, node_id id);
/* The node is touched, and in no directory. */
int node_set_name(struct fat *fs, node_id id, const char *name);

int node_attach(struct fat *fs, node_id id, node_id directory, uint32_t slot);
void node_detach(struct fat *fs, node_id id);
/* Moves the children in the slots from `first` up to `end` into the free ones `by` lower. */
int nodes_move_down(struct fat *fs, node_id directory, uint32_t first, uint32_t end, uint32_t by);

static inline node_id node_in_slot(const struct fat *fs, node_id directory, uint64_t slot)
{
    const struct fat_node *node = fat_node(fs, directory);
    return slot < node->lists->slots.count ? node->lists->slots.items[slot] : NO_NODE;
}

/* Ends the transaction, keeping or undoing its changes. */
void nodes_end_transaction(struct fat *fs, bool keep);
void nodes_free(struct fat *fs);

#endif
