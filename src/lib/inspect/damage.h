/* Makes exercises in checking a file system: a small change to a clean image that breaks one rule.
 *
 * It works for any format. It asks the volume where the fields are, and tries random changes to
 * them. It keeps the change for which the format's check reports the chosen rule and the fewest
 * other findings. The same seed always gives the same change. */
#ifndef FSLAB_LIB_INSPECT_DAMAGE_H
#define FSLAB_LIB_INSPECT_DAMAGE_H

#include "lib/volume/recognise.h"

enum { MAX_DAMAGED_BYTES = 1 << 30 }; /* the work is done on a copy in memory */

/* Makes a copy of `clean` that breaks `*rule`. If `*rule` is NULL, picks a rule and stores it
 * there. `*damaged` is a disk in memory, which the caller closes. If possible, the copy's format
 * can still be recognised among `formats`. Returns -ESRCH if no small change breaks the rule. */
int damage(const struct format *const *formats, const struct image *clean, uint64_t seed,
           const struct rule **rule, struct disk **damaged);

#endif
