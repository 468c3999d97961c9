/* Tells a program that reads a damaged volume which files and directories may be incomplete or
 * wrong. The findings of a check do not tell this, because many kinds of damage leave every file
 * intact. */
#ifndef FSLAB_LIB_VOLUME_DAMAGED_NODES_H
#define FSLAB_LIB_VOLUME_DAMAGED_NODES_H

#include "lib/volume/volume.h"

/* Checks the volume, and counts the findings that are not just notes. */
int volume_count_damage(struct volume *volume, size_t *count);

/* Filled in by a format's `find_damaged_nodes`. It starts zeroed, and stays zeroed for a clean
 * volume. */
struct damaged_nodes {
    /* Files whose content may be wrong or incomplete, and directories that may lack entries. In
     * ascending order. */
    ARRAY(node_id) nodes;
    bool has_orphans;   /* some entries cannot be reached from the root */
    bool has_lost_data; /* some used blocks belong to no file, and may hold data */
};

bool damaged_nodes_include(const struct damaged_nodes *damaged, node_id id);
/* Returns whether entries that belong under this directory may be unreachable. */
bool damaged_nodes_may_hide_entries(const struct damaged_nodes *damaged, node_id directory);
void damaged_nodes_free(struct damaged_nodes *damaged);

#endif
