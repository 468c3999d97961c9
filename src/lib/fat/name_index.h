/* A hash table that finds a node from its directory and its name. If several entries of a directory
 * have the same name, the table holds only the one in the lowest slot. */
#ifndef FSLAB_LIB_FAT_NAME_INDEX_H
#define FSLAB_LIB_FAT_NAME_INDEX_H

#include "lib/fat/fat.h"

/* Returns the child with this name, or NO_NODE. */
node_id node_lookup(const struct fat *fs, node_id directory, const char *name);

/* Makes room for a total of `names` names, so that name_index_add cannot fail. Returns 0, or
 * -ENOMEM. */
int name_index_reserve(struct fat *fs, size_t names);
void name_index_add(struct fat *fs, node_id id);
/* Returns whether the node was in the table. */
bool name_index_remove(struct fat *fs, node_id id);
void name_index_rebuild(struct fat *fs);

#endif
