/* Explains how two images differ. It first compares their files and directories, then their bytes,
 * using the format's own name for each part. Every byte that differs belongs to some reported
 * difference. Either image may be damaged. */
#ifndef FSLAB_LIB_INSPECT_DIFF_H
#define FSLAB_LIB_INSPECT_DIFF_H

#include "lib/volume/volume.h"

/* One difference, in two wordings. All three strings are safe to print on a terminal. */
struct difference {
    const char *subject;  /* "inode 3 `notes`" */
    const char *change;   /* for an old and a new image: "start block 5, was 7" */
    const char *mismatch; /* for a right and a wrong image: "expected start block 7, got 5" */
};

struct diff_listener {
    void (*on_difference)(void *context, struct difference difference);
    void *context;
};

/* Reports each difference to the listener. `was` is the old or expected image, and `now` is the new
 * or actual one. Returns 0, or a negative status. */
int diff_volumes(struct volume *was, struct volume *now, struct diff_listener listener);

/* Like diff_volumes, but compares only the files and directories. */
int diff_trees(struct volume *was, struct volume *now, struct diff_listener listener);

#endif
