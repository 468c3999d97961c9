/* lib/inspect examines an image of any format, through the interface in lib/volume. Each header
 * serves one verb of fslab. From the simplest to the hardest:
 *
 *   totals.h    this file: counts files, directories and free space (fslab info)
 *   findings.h  prints the findings of a check (fslab check)
 *   map.h       draws the owner of each block (fslab map)
 *   dump.h      explains each byte (fslab dump)
 *   diff.h      explains how two images differ (fslab diff)
 *   damage.h    makes a damaged copy, as an exercise (fslab damage) */
#ifndef FSLAB_LIB_INSPECT_TOTALS_H
#define FSLAB_LIB_INSPECT_TOTALS_H

#include "lib/volume/volume.h"

struct totals {
    struct usage usage;
    uint32_t files, directories; /* reachable from the root, without the root itself */
    uint32_t fragmented_files;
    uint32_t free_runs, longest_free_run;
    size_t damage; /* the number of findings that are not just notes */
};

int totals_measure(struct volume *volume, struct totals *totals);

#endif
