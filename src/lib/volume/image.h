/* An open image, and opening one as a given format. Nothing here knows the other formats:
 * formats.h has the table of them, and finds out which one an image has. */
#ifndef FSLAB_LIB_VOLUME_IMAGE_H
#define FSLAB_LIB_VOLUME_IMAGE_H

#include "lib/volume/volume.h"

enum { MOST_CANDIDATES = 3 };

struct image {
    struct disk *disk;
    struct volume *volume;
    const struct format *format; /* also after ERR_FOREIGN and ERR_OVER_LIMIT */
    const char *reason;          /* for those two, as in struct identity */
    /* After ERR_UNKNOWN_FORMAT: the formats that it could have, up to a NULL. */
    const struct format *candidates[MOST_CANDIDATES + 1];
    const struct format *rival; /* set if a write was refused because this format fits it */
};

/* Takes the disk over, and opens it as this format however badly it fits. A foreign dialect gives
 * ERR_FOREIGN. After a failure nothing is open. */
int image_attach_as(struct image *image, struct disk *disk, const struct format *format);
/* The same, but gives ERR_UNKNOWN_FORMAT unless the format recognises the image. */
int image_attach_only(struct image *image, struct disk *disk, const struct format *format);
int image_close(struct image *image);

#endif
