/* Makes a new image. It is built under a temporary name, and then renamed to its real name. The old
 * image, if there is one, is locked until then. So a failure or a kill normally leaves either the
 * old image or the complete new one.
 *
 * In these cases, a failure or a kill can leave an incomplete image:
 *
 *   - The host refuses the rename. The finished image is then copied to the real name.
 *   - The host refuses the temporary name. The image is then built with tmpfile(3), and copied over
 *     the old one. If there is no old image, or tmpfile fails, it is built under the real name.
 *   - The path is a block device. The image is built directly on the device. */
#ifndef FSLAB_LIB_DISK_CREATE_H
#define FSLAB_LIB_DISK_CREATE_H

#include "lib/disk/disk.h"

struct new_image {
    uint64_t size;
    bool replace; /* without it, an existing file gives -EEXIST */
    bool sync;
    /* Writes the image's content to `disk`, which starts as all zeros, and commits. */
    int (*fill)(struct disk *disk, void *context);
    void *context;
    /* A disk that the caller has open, or NULL. If it is the image to be replaced, and is open for
     * writing, then the caller already holds the lock, and disk_create does not wait for it. */
    struct disk *held;
};

int disk_create(const char *path, const struct new_image *image);
/* Writes a copy of `disk` as a new image. */
int disk_save_copy(struct disk *disk, const char *path, bool replace, bool sync);

#endif
