/* Explains a failed trial to a student, for `fslab grade` and `fslab hunt`. */
#ifndef FSLAB_CMPUT379_GRADING_EXPLAIN_H
#define FSLAB_CMPUT379_GRADING_EXPLAIN_H

#include "lib/grade/grader.h"

/* What each disk holds at the start, with its damage, and then the script. Returns 0 or -ENOMEM. */
int explain_scenario(const struct scenario *scenario, struct output *out);
/* How the run ended, if the program did not exit, and then expected beside got. After a crash or a
 * hang, it also says whether that happened with the grader's empty script too. */
void explain_result(const struct trial *trial, const struct grader *grader, struct output *out);
/* The commands that run the program under a debugger, on the case in `folder`. */
void explain_debugging(const struct grader *grader, const char *folder, struct output *out);

#endif
