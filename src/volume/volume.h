/* A volume is a file system on a disk, seen through the interface that every format implements.
 * Changes collect in the disk's transaction and in what the format caches, until volume_finish
 * keeps or drops them together. */
#ifndef FSLAB_VOLUME_VOLUME_H
#define FSLAB_VOLUME_VOLUME_H

#include "disk/disk.h"
#include "volume/report.h"

struct volume;

struct volume_ops {
    /* Writes what is cached into the disk's transaction. */
    int (*flush)(struct volume *volume);
    /* Makes what is cached match the disk again, after the transaction was dropped. */
    int (*reload)(struct volume *volume);
    void (*close)(struct volume *volume);
};

/* The first member of each format's own state. */
struct volume {
    const struct volume_ops *ops;
    struct disk *disk; /* borrowed */
};

/* Ends a transaction whose work gave `status`: commits it if that is 0, and else drops it. */
int volume_finish(struct volume *volume, int status);
void volume_close(struct volume *volume); /* accepts NULL */

#endif
