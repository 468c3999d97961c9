/* What damage means for a program that reads a volume: which files and directories may come out
 * incomplete or wrong. A check cannot say that, since much damage leaves every file whole. */
#ifndef FSLAB_LIB_VOLUME_HARM_H
#define FSLAB_LIB_VOLUME_HARM_H

#include "lib/volume/volume.h"

/* Counts the findings of a check, notes aside. */
int volume_count_damage(struct volume *volume, size_t *count);

/* A format's `find_harm` fills it in. It starts zeroed, and stays so for a clean volume. */
struct harm {
    /* Files whose content may be wrong or incomplete, and directories that may lack entries. In
     * ascending order. */
    ARRAY(node_id) nodes;
    bool has_orphans;   /* entries exist that the root does not reach */
    bool has_lost_data; /* blocks in use that belong to no file, and are not known to be zeros */
};

bool harm_touches(const struct harm *harm, node_id id);
/* Whether entries that belong somewhere beneath this directory may be out of reach. */
bool harm_may_hide_entries(const struct harm *harm, node_id directory);
void harm_free(struct harm *harm);

#endif
