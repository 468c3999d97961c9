/* Turns the results of the checks into marks. */
#ifndef FSLAB_LIB_GRADE_MARKING_H
#define FSLAB_LIB_GRADE_MARKING_H

#include "lib/grade/grader.h"

/* Adds the course's topics and checks, with no points yet. */
int marking_start(const struct course *course, const char *variant, struct marks *marks);
/* Fills in the outcomes and explanations. `fslab` is the command that the user typed to run us. */
int marking_finish(const struct grader *grader, const char *fslab, struct marks *marks);
/* Writes the commands that save and debug way `number` of the check, or random scenario `number` if
 * the check is NULL. */
void marking_write_rerun(const struct grader *grader, const char *fslab, const struct check *check,
                         unsigned number, struct output *out);

#endif
