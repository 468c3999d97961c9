/* Attaches a volume to a folder, and serves it until it is unmounted or a signal says to stop. */
#ifndef FSLAB_LIB_FUSE_MOUNT_H
#define FSLAB_LIB_FUSE_MOUNT_H

#include "lib/volume/volume.h"

struct mount {
    struct volume *volume;
    const char *folder; /* an absolute path */
    bool read_only;
    struct output *trace; /* may be NULL */
    /* Called once the folder can be used. */
    void (*ready)(void *context);
    /* Called when the volume is no longer needed, before a mount that still stands is taken down.
     * So whoever waits for the folder to go finds the image complete. */
    int (*done)(void *context);
    void *context;

    const char *obstacle; /* set if mounting itself failed: what is missing */
};

/* `done` is called on every path. */
int mount_and_serve(struct mount *mount);

#endif
