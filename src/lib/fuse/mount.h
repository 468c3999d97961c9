/* Mounts a volume on a folder, and serves requests until the folder is unmounted or a signal stops
 * the server. */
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
    /* Called when the volume is no longer needed, before the server unmounts the folder. So a
     * program that waits for that unmount finds the image complete. */
    int (*done)(void *context);
    void *context;

    const char *failure_reason; /* set to the cause if mounting itself failed */
};

/* Always calls `done`, even after a failure. */
int mount_and_serve(struct mount *mount);

#endif
