/* Makes a new image, whole or not at all: it is built under a temporary name, and renamed over
 * the old one while that is locked. Where the host refuses the temporary name or the rename, the
 * finished image is copied over the old one. A block device is overwritten as the build goes. */
#ifndef FSLAB_LIB_DISK_CREATE_H
#define FSLAB_LIB_DISK_CREATE_H

#include "lib/disk/disk.h"

struct new_image {
    uint64_t size;
    bool replace; /* without it, an existing file gives -EEXIST */
    bool sync;
    /* Writes the content to a disk of zeros, and commits. */
    int (*fill)(struct disk *disk, void *context);
    void *context;
    /* A disk that the caller has open, or NULL. If that disk is the file to be replaced, its lock
     * is used. */
    struct disk *held;
};

int disk_create(const char *path, const struct new_image *image);
/* Writes a copy of `disk` as a new image. */
int disk_save_copy(struct disk *disk, const char *path, bool replace, bool sync);

#endif
