/* The list of all the courses' formats, and functions that open an image of any of them. */
#ifndef FSLAB_FSLAB_COURSES_H
#define FSLAB_FSLAB_COURSES_H

#include "lib/volume/recognise.h"

/* The list ends with NULL. */
extern const struct format *const formats[];

const struct format *format_named(const char *name); /* NULL if there is none */

/* Returns whether the course's own program refuses a damaged image with an error code. See
 * edition_mount_code. */
bool format_has_mount_codes(const struct format *format);

/* Opens an image as `format`, like image_attach_as. If `format` is NULL, recognises the format
 * first. After a failure, nothing is left open. */
int image_open(struct image *image, const char *path, const struct format *format,
               struct disk_options options);
/* Like image_open, for a disk that is already open. Takes ownership of the disk. */
int image_attach(struct image *image, struct disk *disk, const struct format *format);

#endif
