/* A trial is one run of a student's program on a scenario, compared with our simulator's run. */
#ifndef FSLAB_CMPUT379_GRADING_TRIAL_H
#define FSLAB_CMPUT379_GRADING_TRIAL_H

#include "cmput379/grading/compare.h"
#include "lib/grade/judge.h"

/* The caller sets the first two fields, and zeroes the rest. */
struct trial {
    struct scenario scenario;
    unsigned aspects; /* to compare */

    enum outcome outcome;     /* WRONG only if the program exited, and there is a mismatch */
    struct output ending;     /* if it did not exit, a line that says how it ended */
    struct mismatch mismatch; /* also looked for after a crash */
    bool refused_a_line;      /* it printed a Command Error, and we printed none */
    bool printed_usage;
    bool ends_with_a_disk; /* our simulator has one mounted when the script ends */
    double seconds;
};

/* Runs the trials, several at once. Returns as runner_run does. */
int trials_run(struct runner *runner, struct trial **trials, size_t count);
void trial_free(struct trial *trial);

#endif
