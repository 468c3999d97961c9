/* Compares a program's result with ours, in some aspects only, and describes the first difference.
 */
#ifndef FSLAB_CMPUT379_GRADING_COMPARE_H
#define FSLAB_CMPUT379_GRADING_COMPARE_H

#include "cmput379/grading/aspect.h"
#include "cmput379/grading/printed.h"
#include "cmput379/grading/simulation.h"
#include "lib/grade/trial.h"

/* One disk of a scenario. Each image has IMAGE_BYTES. */
struct disk_versions {
    const char *name;
    const uint8_t *before, *expected, *got;
    int64_t got_length; /* -1 if the file is gone */
};

/* These compare one aspect. They return true, and fill in `mismatch`, if it differs. For ON_ERRORS
 * its kinds are of enum line_kind: the error that we print, and the one that the program printed in
 * its place. OTHER_TEXT stands for none. */
bool errors_differ(enum aspect aspect, const struct printed *expected, const struct printed *got,
                   struct mismatch *mismatch);
bool listings_differ(enum aspect aspect, const struct scenario *scenario,
                     const struct printed *expected, const struct printed *got,
                     struct mismatch *mismatch);
bool disks_differ(enum aspect aspect, const struct disk_versions *disk, struct mismatch *mismatch);

/* Writes the title and the two lines into `mismatch`, and returns true. Either line may be NULL. */
bool lines_differ(struct mismatch *mismatch, const char *title, const struct printed_line *expected,
                  const struct printed_line *got);

#endif
