/* Turns the results of the checks into marks. */
#ifndef FSLAB_CMPUT379_GRADING_MARKING_H
#define FSLAB_CMPUT379_GRADING_MARKING_H

#include "cmput379/grading/grader.h"

/* Lists the checks, with no points yet. Call marks_free even if this fails. */
int marking_start(const struct edition *edition, struct marks *marks);
/* Fills in the outcomes and explanations. `fslab` is the command that the user typed to run us. */
int marking_finish(const struct grader *grader, const char *fslab, struct marks *marks);

#endif
