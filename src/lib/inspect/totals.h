/* What an image holds, summed up. */
#ifndef FSLAB_LIB_INSPECT_TOTALS_H
#define FSLAB_LIB_INSPECT_TOTALS_H

#include "lib/volume/volume.h"

struct totals {
    struct usage usage;
    uint32_t files, directories; /* that the root reaches, itself not counted */
    uint32_t fragmented_files;
    uint32_t free_runs, longest_free_run;
    size_t damage; /* findings, notes aside */
};

int totals_measure(struct volume *volume, struct totals *totals);

#endif
