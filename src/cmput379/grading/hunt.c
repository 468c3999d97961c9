#include "cmput379/grading/hunt.h"

#include <stdio.h>
#include <stdlib.h>

#include "cmput379/grading/course.h"
#include "cmput379/grading/generate.h"
#include "cmput379/grading/save_case.h"
#include "cmput379/grading/shrink.h"
#include "lib/base/clock.h"
#include "lib/base/status.h"
#include "lib/grade/scratch.h"

/* A program counts as hung only after the runner's whole timeout. While shrinking a hang, a few
 * times its usual run has to do, and the result is confirmed at the end. */
static const double least_patience = 0.25;
static const double patience_factor = 8;

struct hunting {
    struct hunt *hunt;
    double slowest_pass;
    double deadline;
};

static int write_scratch_case(const struct scenario *scenario, const char *folder)
{
    struct file_set files = {0};
    const int removed = scratch_remove(folder);
    int status = first_failure(removed == -ENOENT ? 0 : removed, scenario_files(scenario, &files));
    if (status == 0)
        status = file_set_write(&files, folder);
    file_set_free(&files);
    return status;
}

/* Runs up to MOST_JOBS scenarios at once. */
static int try_scenarios(struct hunting *hunting, const struct scenario *scenarios, size_t count,
                         struct verdict *verdicts)
{
    struct runner *runner = hunting->hunt->runner;
    struct cases cases = {0};
    int status = 0;
    for (size_t i = 0; status == 0 && i < count; i++) {
        char name[32];
        snprintf(name, sizeof name, "case-%zu", i);
        char *folder = path_join(runner->scratch, name);
        status = folder != NULL ? write_scratch_case(&scenarios[i], folder) : -ENOMEM;
        if (status == 0)
            status = cases_find(&cases, &cmput379_course, folder);
        free(folder);
    }
    /* We wrote these cases ourselves, so only a failure of the host can spoil one. */
    if (status == 0 && (cases.count != count || cases.problems.count > 0))
        status = -EIO;
    for (size_t i = 0; status == 0 && i < count; i++) {
        cases.items[i].variant = scenarios[i].edition->year;
        cases.items[i].is_exact = true;
    }
    if (status == 0)
        status = judge_cases(runner, &cases, verdicts);
    for (size_t i = 0; status == 0 && i < count; i++) {
        if (verdicts[i].outcome != HUNG && verdicts[i].seconds > hunting->slowest_pass)
            hunting->slowest_pass = verdicts[i].seconds;
    }
    runner->culprit = status != 0 && status != -ENOEXEC ? runner->scratch : NULL;
    cases_free(&cases);
    return status;
}

static int search_a_batch(struct hunting *hunting)
{
    struct hunt *hunt = hunting->hunt;
    const size_t count = hunt->runner->jobs;
    struct scenario scenarios[MOST_JOBS] = {0};
    struct verdict verdicts[MOST_JOBS] = {0};
    int status = 0;
    for (size_t i = 0; status == 0 && i < count; i++) {
        scenarios[i] = hunt->scenario;
        status = generate(&scenarios[i], hunt->seed, hunt->scripts + i);
    }
    if (status == 0)
        status = try_scenarios(hunting, scenarios, count, verdicts);
    for (size_t i = 0; i < count; i++) {
        hunt->scripts += !hunt->found;
        if (status == 0 && !hunt->found && verdicts[i].outcome != PASSED) {
            hunt->found = true;
            hunt->scenario = scenarios[i];
            hunt->verdict = verdicts[i];
        } else {
            scenario_free(&scenarios[i]);
            output_close(&verdicts[i].explanation);
        }
    }
    return status;
}

static int still_fails(void *context, const struct scenario *scenario, bool *failed)
{
    struct hunting *hunting = context;
    struct verdict verdict = {0};
    const int status =
        clock_elapsed() < hunting->deadline ? try_scenarios(hunting, scenario, 1, &verdict) : 0;
    *failed = verdict.outcome != PASSED;
    output_close(&verdict.explanation);
    return status;
}

/* Keeps the original if the small one does not fail again, as happens with an unsteady program. */
static int shrink_and_confirm(struct hunting *hunting)
{
    struct hunt *hunt = hunting->hunt;
    const double timeout = hunt->runner->timeout;
    const double patience = least_patience + patience_factor * hunting->slowest_pass;
    if (hunt->verdict.outcome == HUNG && patience < timeout)
        hunt->runner->timeout = patience;
    struct scenario small;
    struct verdict verdict = {0};
    int status = scenario_copy(&hunt->scenario, &small);
    if (status == 0)
        status = shrink(&small, (struct oracle){still_fails, hunting});
    hunt->runner->timeout = timeout;
    if (status == 0)
        status = try_scenarios(hunting, &small, 1, &verdict);
    if (status == 0 && verdict.outcome != PASSED) {
        hunt_free(hunt);
        hunt->scenario = small;
        hunt->verdict = verdict;
    } else {
        scenario_free(&small);
        output_close(&verdict.explanation);
    }
    return status;
}

int hunt_run(struct hunt *hunt)
{
    enum { LEAST_SHRINKING_SECONDS = 15 };
    struct hunting hunting = {.hunt = hunt, .deadline = clock_elapsed() + hunt->seconds};
    int status;
    do
        status = search_a_batch(&hunting);
    while (status == 0 && !hunt->found && clock_elapsed() < hunting.deadline);
    hunting.deadline =
        clock_elapsed() +
        (hunt->seconds > LEAST_SHRINKING_SECONDS ? hunt->seconds : LEAST_SHRINKING_SECONDS);
    return status == 0 && hunt->found ? shrink_and_confirm(&hunting) : status;
}

void hunt_free(struct hunt *hunt)
{
    scenario_free(&hunt->scenario);
    output_close(&hunt->verdict.explanation);
}
