/* Makes exercises in checking: small, seeded changes to a clean image that break a chosen rule.
 *
 * It knows no format. It asks the volume where its fields are, tries random changes to them, and
 * keeps the one for which the format's own checker reports the rule and the least besides. */
#ifndef FSLAB_LIB_INSPECT_DAMAGE_H
#define FSLAB_LIB_INSPECT_DAMAGE_H

#include "lib/volume/recognise.h"

enum { MOST_DAMAGED_BYTES = 1 << 30 }; /* the work is done on a copy in memory */

/* With `*rule` NULL it picks a kind of damage, and says which. `*damaged` is then a disk in memory,
 * for the caller to close. ESRCH if no small change to this image breaks the rule. Where it can, it
 * leaves the image recognisable among `formats`. */
int damage(const struct format *const *formats, const struct image *clean, uint64_t seed,
           const struct rule **rule, struct disk **damaged);

#endif
