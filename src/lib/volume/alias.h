/* A name that the host takes for one entry of a folder. Nearly always it is the node's own. One
 * that is empty, "." or "..", holds a slash, or is an earlier sibling's, gets underscores for those
 * characters and then "~" and the node's id. */
#ifndef FSLAB_LIB_VOLUME_ALIAS_H
#define FSLAB_LIB_VOLUME_ALIAS_H

#include "lib/volume/volume.h"

struct alias {
    char text[NAME_CAPACITY];
    bool is_changed;
};

struct alias alias_of(struct volume *volume, node_id id);
/* Finds a child by its own name or its alias. */
node_id alias_lookup(struct volume *volume, node_id directory, const char *name);

#endif
