/* Turns the results of the checks into marks. */
#ifndef FSLAB_LIB_GRADE_MARKING_H
#define FSLAB_LIB_GRADE_MARKING_H

#include "lib/grade/grader.h"

/* Lists the checks, with no points yet. Call marks_free even if this fails. */
int marking_start(const struct course *course, const char *variant, struct marks *marks);
/* Fills in the outcomes and explanations. `fslab` is the command that the user typed to run us. */
int marking_finish(const struct grader *grader, const char *fslab, struct marks *marks);

#endif
