/* Makes a failing scenario as small as it can: fewer lines, by leaving them out or by running them
 * ahead into the disks, and then fewer files on those disks. */
#ifndef FSLAB_CMPUT379_GRADING_SHRINK_H
#define FSLAB_CMPUT379_GRADING_SHRINK_H

#include "cmput379/grading/scenario.h"

struct oracle {
    int (*fails)(void *context, const struct scenario *scenario, bool *failed);
    void *context;
};

int shrink(struct scenario *scenario, struct oracle oracle);

#endif
