/* Recognises a case that gen or hunt wrote without a record, as the first release did. A person's
 * own case can have the same names and right results, so that alone is not enough. */
#ifndef FSLAB_CMPUT379_GRADING_UNRECORDED_H
#define FSLAB_CMPUT379_GRADING_UNRECORDED_H

#include <stdbool.h>
#include <stdint.h>

/* Whether the folder holds exactly the generated case of this number, for some seed. It tries
 * `*seed` and the small seeds, and stores the seed that fits in `*seed`. */
bool was_generated(const char *folder, uint64_t number, uint64_t *seed);

/* Whether the folder holds a case as hunt leaves one: its results are exactly ours, its files were
 * written in one go and in our order, and its script is a part of one that was generated from this
 * seed or a very small one. */
bool was_hunted(const char *folder, uint64_t seed);

#endif
