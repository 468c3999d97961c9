/* Decides which check takes the blame when one fault makes several checks fail. The others are
 * blocked. Each function that returns a result returns NULL if no other check is to blame. */
#ifndef FSLAB_CMPUT379_GRADING_BLAME_H
#define FSLAB_CMPUT379_GRADING_BLAME_H

#include "cmput379/grading/grader.h"

/* A check that hung, and so shows that this scenario of `check` would hang too. */
const struct check_result *blame_hang(const struct grader *grader, const struct check *check,
                                      const struct scenario *scenario);
/* The failed BASIC check of another topic whose command the trial needs. */
const struct check_result *blame_commands(const struct grader *grader, const struct check *check,
                                          const struct trial *trial);
/* The first ACCEPTS check of the topic that failed. */
const struct check_result *blame_refusal(const struct grader *grader, const char *topic);

/* Some programs do all their work, and then always crash as they exit. That costs one check. This
 * is true if the trial's result is right, apart from such a crash. */
bool blame_excuses_crash(const struct grader *grader, const struct check *check,
                         const struct trial *trial);

/* After all checks have run, this sets the `blocker` of each result. */
void blame_block_checks(struct grader *grader);

#endif
