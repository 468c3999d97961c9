/* What damage means for a program that reads a volume: which files and directories may come out
 * incomplete or wrong. A check cannot say that, since much damage leaves every file whole. */
#ifndef FSLAB_LIB_VOLUME_DAMAGED_NODES_H
#define FSLAB_LIB_VOLUME_DAMAGED_NODES_H

#include "lib/volume/volume.h"

/* Counts the findings of a check, notes aside. */
int volume_count_damage(struct volume *volume, size_t *count);

/* A format's `find_damaged_nodes` fills it in. It starts zeroed, and stays so for a clean volume.
 */
struct damaged_nodes {
    /* Files whose content may be wrong or incomplete, and directories that may lack entries. In
     * ascending order. */
    ARRAY(node_id) nodes;
    bool has_orphans;   /* entries exist that the root does not reach */
    bool has_lost_data; /* blocks in use that belong to no file, and are not known to be zeros */
};

bool damaged_nodes_include(const struct damaged_nodes *damaged, node_id id);
/* Whether entries that belong somewhere beneath this directory may be out of reach. */
bool damaged_nodes_may_hide_entries(const struct damaged_nodes *damaged, node_id directory);
void damaged_nodes_free(struct damaged_nodes *damaged);

#endif
