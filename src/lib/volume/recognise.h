/* Finds out which format an image has. Each format weighs the evidence for itself (`identify` in
 * format.h), and the one with a clear lead wins. `formats` is the list to choose from, up to a
 * NULL. */
#ifndef FSLAB_LIB_VOLUME_RECOGNISE_H
#define FSLAB_LIB_VOLUME_RECOGNISE_H

#include "lib/volume/image.h"

enum { MOST_FORMATS = 16 };

/* Fills in only the format, the reason and the candidates of `found`. Gives what identity_refusal
 * gives, or ERR_UNKNOWN_FORMAT if no format fits or none has a clear lead. */
int format_recognise(const struct format *const *formats, struct disk *disk, struct image *found);
/* Whether format_recognise finds this format, in a form that can be opened. */
int format_is_recognised(const struct format *const *formats, struct disk *disk,
                         const struct format *format, bool *is_recognised);
/* Finds a format other than `chosen` that clearly fits the image better, or in which the image is
 * clean. Writing to it as `chosen` would then destroy it. `*rival` is NULL if there is none. */
int format_find_rival(const struct format *const *formats, struct disk *disk,
                      const struct format *chosen, const struct format **rival);

#endif
