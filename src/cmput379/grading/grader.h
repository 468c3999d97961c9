/* Runs every check of an edition on a student's program. blame.h then decides which failures are
 * the program's own faults, and which only follow from those. */
#ifndef FSLAB_CMPUT379_GRADING_GRADER_H
#define FSLAB_CMPUT379_GRADING_GRADER_H

#include "cmput379/grading/checks.h"
#include "cmput379/grading/trial.h"

struct check_result {
    const struct check *check;
    bool has_run, passed;
    /* If the check failed: the way that shows it best, and that way's trial. */
    unsigned way;
    struct trial trial;
    bool disk_is_refused; /* M alone already goes wrong on the trial's disk */
    /* Set if the check is blocked. It is a check that failed, and is not blocked itself. */
    const struct check_result *blocker;
};

/* The caller sets the first three fields, and zeroes the rest. */
struct grader {
    struct runner *runner;
    const struct edition *edition;
    uint64_t seed;

    ARRAY(struct check_result) results; /* in the order of check_at */
};

/* Returns as runner_run does. Call grader_free even if this fails. */
int grader_run(struct grader *grader);
void grader_free(struct grader *grader);

/* True if the program failed every BASIC check, and asked for other arguments than a script. */
bool grader_sees_other_course(const struct grader *grader);

/* Returns NULL if the edition has no check of that name. */
const struct check_result *grader_result(const struct grader *grader, const char *name);

static inline bool result_has_failed(const struct check_result *result)
{
    return result != NULL && result->has_run && !result->passed;
}

/* Two checks that run before all others, because every other script starts as one of them does. */
#define EMPTY_SCRIPT_CHECK "parse/empty-script"
#define VALID_DISK_CHECK "mount/valid-disk"
/* It shows that the commands after M are run. */
#define MOUNTS_CHECK "mount/mounts"

#endif
