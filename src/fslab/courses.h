/* The table of formats, and finding out which of them an image has. Each format weighs the
 * evidence for itself (`identify` in volume/format.h), and the one with a clear lead wins. */
#ifndef FSLAB_FORMATS_FORMATS_H
#define FSLAB_FORMATS_FORMATS_H

#include "formats/image.h"

/* Up to a NULL. */
extern const struct format *const formats[];

const struct format *format_named(const char *name); /* NULL if there is none */

/* Fills in only the format, the dialect and the candidates of `found`. Gives ERR_FOREIGN, or
 * ERR_UNKNOWN_FORMAT if no format fits or none has a clear lead. */
int format_recognise(struct disk *disk, struct image *found);
/* Whether format_recognise finds this format, in a dialect that can be opened. */
int format_is_recognised(struct disk *disk, const struct format *format, bool *is_recognised);
/* Finds a format other than `chosen` that clearly fits the image better, or in which the image is
 * clean. Writing to it as `chosen` would then destroy it. `*rival` is NULL if there is none. */
int format_find_rival(struct disk *disk, const struct format *chosen, const struct format **rival);

/* With a NULL format it recognises the format, and with another it acts as image_attach_as. After
 * a failure nothing is open. */
int image_open(struct image *image, const char *path, const struct format *format,
               struct disk_options options);
/* As image_open, on a disk that it takes over. */
int image_attach(struct image *image, struct disk *disk, const struct format *format);

#endif
