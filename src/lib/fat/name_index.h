/* The hash table from a directory and a name to the node. Of siblings with one name, it holds only
 * the first. */
#ifndef FSLAB_LIB_FAT_NAME_INDEX_H
#define FSLAB_LIB_FAT_NAME_INDEX_H

#include "lib/fat/fat.h"

node_id node_lookup(const struct fat *fs, node_id directory, const char *name);

/* Makes room for this many names in all, after which adding cannot fail. */
int name_index_reserve(struct fat *fs, size_t names);
void name_index_add(struct fat *fs, node_id id);
/* Returns whether it was there. */
bool name_index_remove(struct fat *fs, node_id id);
void name_index_rebuild(struct fat *fs);

#endif
