/* Finds out which format an image has. Each format scores the image (`identify` in format.h), and
 * the format with a clear lead wins. `formats` is the list to choose from, and ends with NULL. */
#ifndef FSLAB_LIB_VOLUME_RECOGNISE_H
#define FSLAB_LIB_VOLUME_RECOGNISE_H

#include "lib/volume/image.h"

enum { MAX_FORMATS = 16 };

/* Fills in only the format, the reason and the candidates of `found`. Returns 0, -ERR_FOREIGN,
 * -ERR_OVER_LIMIT, or -ERR_UNKNOWN_FORMAT if no format fits or none has a clear lead. */
int format_recognise(const struct format *const *formats, struct disk *disk, struct image *found);
/* Sets `*is_recognised` if format_recognise succeeds and finds this format. */
int format_is_recognised(const struct format *const *formats, struct disk *disk,
                         const struct format *format, bool *is_recognised);
/* Looks for a rival: a format other than `chosen` that fits the image clearly better, or that
 * recognises the image and finds no damage in it. Writing to the image as `chosen` would then
 * destroy it. `*rival` is NULL if there is no such format. */
int format_find_rival(const struct format *const *formats, struct disk *disk,
                      const struct format *chosen, const struct format **rival);

#endif
