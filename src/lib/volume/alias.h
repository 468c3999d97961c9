/* An alias is a name for an entry that is valid in a folder on the host. Usually it is the entry's
 * own name. The name is changed if it is empty, "." or "..", contains a slash, or repeats an
 * earlier name in the directory. Those dots and slashes become underscores, and "~" and the node's
 * id are added: "a/b" becomes "a_b~7". */
#ifndef FSLAB_LIB_VOLUME_ALIAS_H
#define FSLAB_LIB_VOLUME_ALIAS_H

#include "lib/volume/volume.h"

struct alias {
    char text[NAME_CAPACITY];
    bool is_changed;
};

struct alias alias_of(struct volume *volume, node_id id);
/* Returns the child that has this name or alias, or NO_NODE. */
node_id alias_lookup(struct volume *volume, node_id directory, const char *name);

#endif
