/* Makes a failing scenario as small as it can: fewer lines, by leaving them out or by running them
 * ahead into the disks, and then simpler disks.
 *
 * One wrong command often makes later ones go wrong too. So it first cuts the script after the line
 * where it starts to fail, in any way. From then on it keeps to that kind of failure. */
#ifndef FSLAB_LIB_GRADE_SHRINK_H
#define FSLAB_LIB_GRADE_SHRINK_H

#include "lib/grade/trial.h"

/* The caller sets the first three fields, and zeroes the rest. */
struct shrinking {
    struct runner *runner;
    struct trial *best; /* it has failed. Each smaller trial that fails alike replaces it. */
    double deadline;    /* as clock_elapsed counts */

    bool takes_any_failure;
    unsigned tries;
    int status;
};

/* Returns as runner_run does. */
int shrink(struct shrinking *shrinking);

/* For a course's shrink_disks. */

bool shrink_may_go_on(const struct shrinking *shrinking);
/* Takes the candidate over, and returns true if it is now the best. `status` says whether it could
 * be made. */
bool shrink_try(struct shrinking *shrinking, struct scenario *candidate, int status);

#endif
