/* Shows a line that was expected above the line that a program printed, and marks the first
 * character that differs:
 *
 *     expected: "a       2 KB"
 *     got:      "a       3 KB"
 *                        ^ */
#ifndef FSLAB_LIB_GRADE_MISMATCH_H
#define FSLAB_LIB_GRADE_MISMATCH_H

#include "lib/base/output.h"

/* Writes those three lines, each indented by two spaces. They fit in 90 columns even if the caller
 * indents them by four more, because a long text is cut to the part around the difference.
 *
 * A NULL text is shown as `nothing`, and then there is no ^ line. A newline at the end of a text is
 * not shown, but if only one of two texts has it, that is said in words. Any byte that is not
 * printable ASCII is shown as \xNN. */
void mismatch_write(struct output *out, const char *expected, size_t expected_length,
                    const char *got, size_t got_length);

#endif
