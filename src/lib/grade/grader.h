/* Runs every check of a course on a student's program. The course's rules of blame then decide
 * which failures are the program's own faults, and which only follow from those. */
#ifndef FSLAB_LIB_GRADE_GRADER_H
#define FSLAB_LIB_GRADE_GRADER_H

#include "lib/grade/check.h"
#include "lib/grade/trial.h"

struct check_result {
    const struct check *check;
    bool has_run, passed;
    /* If the check failed: the way that shows it best, and that way's trial. If it passed, the
     * trial has no disks. */
    unsigned way;
    struct trial trial;
    /* Set if the check is blocked. It is a check that failed, and is not blocked itself. */
    const struct check_result *blocker;
};

/* The caller sets the first four fields, and zeroes the rest. */
struct grader {
    struct runner *runner;
    const struct course *course;
    const char *variant;
    uint64_t seed;

    ARRAY(struct check_result) results; /* in the order of check_at */
};

/* How a course decides which check takes the blame when one fault makes several checks fail. A
 * function that returns a result returns NULL if no other check is to blame. */
struct blame_rules {
    /* A check that hung, and so shows that this scenario of `check` would hang too. */
    const struct check_result *(*hang)(const struct grader *grader, const struct check *check,
                                       const struct scenario *scenario);
    /* The failed check of another topic whose command the trial needs. */
    const struct check_result *(*spoiler)(const struct grader *grader, const struct check *check,
                                          const struct trial *trial);
    /* True if the trial counts as passed, although the program crashed. May be NULL. */
    bool (*excuses_crash)(const struct grader *grader, const struct check *check,
                          const struct trial *trial);
    /* After all checks have run, this may make more runs, to help `blocker`. May be NULL. */
    int (*investigate)(struct grader *grader);
    /* The check to blame for this result. Even a check that passed may prove nothing. */
    const struct check_result *(*blocker)(const struct grader *grader,
                                          const struct check_result *result);
    /* True if the results show that the program was written for another course. May be NULL. */
    bool (*sees_other_course)(const struct grader *grader);
};

/* Returns as runner_run does. Call grader_free even if this fails. */
int grader_run(struct grader *grader);
/* After this, the grader can be run again. */
void grader_free(struct grader *grader);

/* Returns NULL if the variant has no check of that name. */
const struct check_result *grader_result(const struct grader *grader, const char *name);
bool grader_sees_other_course(const struct grader *grader);

static inline bool result_has_failed(const struct check_result *result)
{
    return result != NULL && result->has_run && !result->passed;
}

/* For rules of blame. */

/* Returns NULL if the topic has no BASIC check. */
const struct check_result *grader_first_basic(const struct grader *grader,
                                              const struct topic *topic);
/* If every BASIC check of the topic failed, its command does nothing. Returns the first of them. */
const struct check_result *grader_dead_topic(const struct grader *grader,
                                             const struct topic *topic);
/* The first check that did not pass, among those that `check` leans on. */
const struct check_result *grader_failed_support(const struct grader *grader,
                                                 const struct check *check);

#endif
