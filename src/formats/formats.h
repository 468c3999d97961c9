/* The table of formats, and opening an image as whichever of them it is. */
#ifndef FSLAB_FORMATS_FORMATS_H
#define FSLAB_FORMATS_FORMATS_H

#include "volume/volume.h"

/* In the order in which they are tried, up to a NULL. */
extern const struct format *const formats[];

const struct format *format_named(const char *name); /* NULL if there is none */

struct image {
    struct disk *disk;
    struct volume *volume;
    const struct format *format; /* also after ERR_FOREIGN, with `dialect` */
    const char *dialect;
};

/* With a NULL format, recognises it, or gives ERR_UNKNOWN_FORMAT. A foreign dialect gives
 * ERR_FOREIGN either way. After a failure nothing is open. */
int image_open(struct image *image, const char *path, const struct format *format,
               struct disk_options options);
/* As image_open, on a disk that it takes over. */
int image_attach(struct image *image, struct disk *disk, const struct format *format);
/* The same, but the image must show by itself that it has this format. */
int image_attach_only(struct image *image, struct disk *disk, const struct format *format);
int image_close(struct image *image);

#endif
