/* The one table of courses, and opening an image as whichever of their formats it has. */
#ifndef FSLAB_FSLAB_COURSES_H
#define FSLAB_FSLAB_COURSES_H

#include "lib/volume/recognise.h"

/* Up to a NULL. */
extern const struct format *const formats[];

const struct format *format_named(const char *name); /* NULL if there is none */

/* Whether the course's own program refuses a damaged image with a code: see edition_mount_code. */
bool format_has_mount_codes(const struct format *format);

/* With a NULL format it recognises the format, and with another it acts as image_attach_as. After
 * a failure nothing is open. */
int image_open(struct image *image, const char *path, const struct format *format,
               struct disk_options options);
/* As image_open, on a disk that it takes over. */
int image_attach(struct image *image, struct disk *disk, const struct format *format);

#endif
