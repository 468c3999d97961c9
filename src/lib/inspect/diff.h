/* Explains how one image differs from another: first by their trees, then part by part in the
 * format's own terms. Every byte that differs is in some difference. Either may be damaged. */
#ifndef FSLAB_LIB_INSPECT_DIFF_H
#define FSLAB_LIB_INSPECT_DIFF_H

#include "lib/volume/volume.h"

/* Both strings are safe for a terminal. */
struct difference {
    const char *subject; /* "inode 3 `notes`" */
    const char *change;  /* "start block 5, was 7" */
};

struct diff_listener {
    void (*hear)(void *context, struct difference difference);
    void *context;
};

/* Says what `now` has where `was` has something else. */
int diff_volumes(struct volume *was, struct volume *now, struct diff_listener listener);

/* The first half of that. */
int diff_trees(struct volume *was, struct volume *now, struct diff_listener listener);

#endif
