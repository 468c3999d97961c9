/* A trial is one run of a student's program on a scenario, compared with the reference's run. */
#ifndef FSLAB_LIB_GRADE_TRIAL_H
#define FSLAB_LIB_GRADE_TRIAL_H

#include "lib/grade/judge.h"
#include "lib/grade/scenario.h"
#include "lib/grade/scratch.h"

/* The first difference from the reference. It starts zeroed, and stays so if there is none. */
struct mismatch {
    unsigned aspect; /* the bit for the part of the result that differs */
    /* The course's own numbers, which tell failures of the same aspect apart. */
    unsigned expected_kind, got_kind;
    struct output text; /* a title, and then expected beside got */
};

/* The caller sets the first two fields, and zeroes the rest. */
struct trial {
    struct scenario scenario;
    unsigned aspects; /* a bit for each part of the result to compare; the course defines them */

    int end;                  /* an enum run_end */
    enum outcome outcome;     /* WRONG only if the program exited, and there is a mismatch */
    struct output ending;     /* if it did not exit, a line that says how it ended */
    struct mismatch mismatch; /* also looked for after a crash */
    unsigned site;  /* the course's number for where the program stopped, if it can tell */
    unsigned notes; /* bits that the course's judge leaves for its rules of blame */
    double seconds;
};

/* Does the `prepare` step of a batch. */
int scenario_prepare(const struct scenario *scenario, struct launch *launch);
/* Runs the trials, several at once. Returns as runner_run does. */
int trials_run(struct runner *runner, struct trial **trials, size_t count);
/* Does the `finish` step of a batch. */
int trial_finish(struct trial *trial, const struct launch *launch, int end, double seconds);
bool trials_fail_alike(const struct trial *one, const struct trial *other);
void trial_free(struct trial *trial);

/* Reads what the program left of a disk of the scenario into `after`, cut or padded with zeros to
 * the length that the disk had. `*length` is as in read_left_file. */
int read_left_disk(const struct scenario *scenario, const struct launch *launch, size_t disk,
                   struct scenario *after, int64_t *length);

#endif
