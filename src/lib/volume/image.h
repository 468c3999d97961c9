/* An image is a disk together with the volume on it. These functions open a disk as a given format.
 * recognise.h finds the format when it is not known. */
#ifndef FSLAB_LIB_VOLUME_IMAGE_H
#define FSLAB_LIB_VOLUME_IMAGE_H

#include "lib/volume/volume.h"

enum { MAX_CANDIDATES = 3 };

struct image {
    struct disk *disk;
    struct volume *volume;
    const struct format *format; /* also set after ERR_FOREIGN and ERR_OVER_LIMIT */
    const char *reason;          /* explains those two errors; see struct identity */
    /* After ERR_UNKNOWN_FORMAT: the formats that the image might have. The list ends with NULL. */
    const struct format *candidates[MAX_CANDIDATES + 1];
    const struct format *rival; /* set if a write was refused because this format fits better */
};

/* Takes ownership of the disk, and opens it as this format even if it does not look like one.
 * Returns -ERR_FOREIGN for an unsupported variant. After a failure, the disk is closed. */
int image_attach_as(struct image *image, struct disk *disk, const struct format *format);
/* Like image_attach_as, but returns -ERR_UNKNOWN_FORMAT unless the format recognises the image. */
int image_attach_only(struct image *image, struct disk *disk, const struct format *format);
int image_close(struct image *image);

#endif
