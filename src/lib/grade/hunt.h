/* Looks for one short scenario on which a program is wrong. It runs the checks first, so it finds
 * whatever `fslab grade` finds. Then it tries random scenarios, and now and then the checks again
 * with a new seed. */
#ifndef FSLAB_LIB_GRADE_HUNT_H
#define FSLAB_LIB_GRADE_HUNT_H

#include "lib/grade/grader.h"

/* The caller zeroes it, and sets the first three fields as far as grader.h says. */
struct hunt {
    struct grader grader; /* afterwards it holds the last results of the checks */
    bool open_points;
    double
        seconds; /* for the search. The checks always run once, and shrinking has its own time. */

    uint64_t scripts;          /* that were tried, before any shrinking */
    const struct check *check; /* whose rule is broken; NULL if nothing was found */
    const struct trial *trial; /* that shows it: the check's own, or `own_trial` */
    bool is_random;            /* it comes from a random scenario */
    struct trial own_trial;
};

/* Returns as runner_run does. It stops early if grader_sees_other_course. Call hunt_free even if
 * this fails. */
int hunt_run(struct hunt *hunt);
void hunt_free(struct hunt *hunt);

#endif
