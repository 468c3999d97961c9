#include "lib/grade/hunt.h"

#include <stdlib.h>

#include "lib/base/clock.h"
#include "lib/grade/shrink.h"

enum {
    SCRIPTS_PER_JOB = 16,     /* in one batch */
    SCRIPTS_PER_ROUND = 2048, /* random ones, between two runs of the checks */
    SHORT_ENOUGH = 10,        /* lines. A check's script that is no longer is shown as it is. */
    LEAST_SHRINKING_SECONDS = 15
};

/* A program counts as hung only after the runner's whole timeout. While shrinking a hang, a few
 * times its usual run has to do, and the result is confirmed at the end. */
static const double least_patience = 0.25;
static const double patience_factor = 8;

/* One of the topic's own failures. Those that a saved case can show exactly come first. */
static const struct check_result *pick_in_topic(const struct grader *grader,
                                                const struct topic *topic, struct random *random)
{
    const struct check_result *picked = NULL;
    for (unsigned pass = 0, seen = 0; picked == NULL && pass < 2; pass++) {
        for (size_t i = 0; i < grader->results.count; i++) {
            const struct check_result *result = &grader->results.items[i];
            if (result_has_failed(result) && result->blocker == NULL &&
                check_is_in_topic(result->check, topic->name) &&
                (pass == 1 || !(result->check->flags & SEVERAL_RIGHT_RESULTS)) &&
                random_below(random, ++seen) == 0)
                picked = result;
        }
    }
    return picked;
}

/* Seeds in a row start at topics in a row, so that they show different bugs. */
static const struct check_result *pick_failure(const struct grader *grader)
{
    struct random random = {grader->seed};
    const struct course *course = grader->course;
    uint64_t failed_topics = 0;
    for (size_t i = 0; i < course->topic_count; i++)
        failed_topics += pick_in_topic(grader, &course->topics[i], &random) != NULL;
    uint64_t to_skip = failed_topics > 0 ? (grader->seed - 1) % failed_topics : 0;
    for (size_t i = 0; i < course->topic_count; i++) {
        const struct check_result *picked = pick_in_topic(grader, &course->topics[i], &random);
        if (picked != NULL && to_skip-- == 0)
            return picked;
    }
    return NULL;
}

static int try_checks(struct hunt *hunt)
{
    grader_free(&hunt->grader);
    const int status = grader_run(&hunt->grader);
    const struct check_result *failure = status == 0 ? pick_failure(&hunt->grader) : NULL;
    if (failure != NULL) {
        hunt->check = failure->check;
        hunt->trial = &failure->trial;
    }
    return status;
}

/* Random scenarios, from number `first` on. Each is made while the earlier ones run. */
struct random_batch {
    const struct hunt *hunt;
    uint64_t seed, first;
    struct trial *trials;
};

static int prepare_random(void *context, size_t index, struct launch *launch)
{
    const struct random_batch *batch = context;
    const struct grader *grader = &batch->hunt->grader;
    struct trial *trial = &batch->trials[index];
    trial->scenario = (struct scenario){.course = grader->course,
                                        .variant = grader->variant,
                                        .open_points = batch->hunt->open_points};
    trial->aspects = grader->course->all_aspects;
    const int status =
        grader->course->generate(&trial->scenario, batch->seed, batch->first + index);
    return status == 0 ? scenario_prepare(&trial->scenario, launch) : status;
}

static int finish_random(void *context, size_t index, const struct launch *launch, int end,
                         double seconds)
{
    struct trial *trial = &((struct random_batch *)context)->trials[index];
    const int status = trial_finish(trial, launch, end, seconds);
    if (trial->outcome == PASSED)
        scenario_drop_disks(&trial->scenario);
    return status;
}

static int try_batch(struct hunt *hunt, uint64_t seed, uint64_t first, size_t count)
{
    struct runner *runner = hunt->grader.runner;
    struct trial *trials = calloc(count, sizeof *trials);
    struct random_batch batch = {hunt, seed, first, trials};
    const int status =
        trials != NULL
            ? runner_run(runner, &(struct batch){count, prepare_random, finish_random, &batch})
            : -ENOMEM;
    runner->culprit = status != 0 ? runner->scratch : NULL;
    for (size_t i = 0; trials != NULL && i < count; i++) {
        if (status == 0 && hunt->trial == NULL && trials[i].outcome != PASSED) {
            hunt->own_trial = trials[i];
            hunt->trial = &hunt->own_trial;
            hunt->is_random = true;
        } else {
            trial_free(&trials[i]);
        }
    }
    free(trials);
    return status;
}

static int search(struct hunt *hunt)
{
    const double deadline = clock_elapsed() + hunt->seconds;
    const uint64_t seed = hunt->grader.seed;
    const size_t count = (size_t)SCRIPTS_PER_JOB * hunt->grader.runner->jobs;
    int status = try_checks(hunt);
    for (uint64_t number = 0; status == 0 && hunt->trial == NULL; number += count) {
        if (number > 0 && clock_elapsed() >= deadline)
            break;
        status = try_batch(hunt, seed, number, count);
        if (status == 0 && hunt->trial == NULL && (number + count) % SCRIPTS_PER_ROUND < count) {
            hunt->grader.seed++;
            status = try_checks(hunt);
        }
    }
    return status;
}

static double patience_for(const struct grader *grader)
{
    double slowest = 0;
    for (size_t i = 0; i < grader->results.count; i++) {
        const struct trial *trial = &grader->results.items[i].trial;
        if (trial->outcome != HUNG && trial->seconds > slowest)
            slowest = trial->seconds;
    }
    return least_patience + patience_factor * slowest;
}

static int run_copy(struct runner *runner, const struct trial *original, struct trial *copy)
{
    *copy = (struct trial){.aspects = original->aspects};
    const int status = scenario_copy(&original->scenario, &copy->scenario);
    return status == 0 ? trials_run(runner, &copy, 1) : status;
}

/* Keeps the original if the small one does not fail again, as happens with an unsteady program. */
static int shrink_and_confirm(struct hunt *hunt)
{
    struct runner *runner = hunt->grader.runner;
    const double timeout = runner->timeout;
    const double patience = patience_for(&hunt->grader);
    const double seconds =
        hunt->seconds > LEAST_SHRINKING_SECONDS ? hunt->seconds : LEAST_SHRINKING_SECONDS;
    if (hunt->trial->outcome == HUNG && patience < timeout)
        runner->timeout = patience;
    struct trial small;
    struct trial confirmed = {0};
    int status = run_copy(runner, hunt->trial, &small);
    if (status == 0 && small.outcome != PASSED)
        status = shrink(&(struct shrinking){
            .runner = runner, .best = &small, .deadline = clock_elapsed() + seconds});
    runner->timeout = timeout;
    if (status == 0)
        status = run_copy(runner, &small, &confirmed);
    if (status == 0 && confirmed.outcome != PASSED && trials_fail_alike(&confirmed, &small)) {
        trial_free(&hunt->own_trial);
        hunt->own_trial = confirmed;
        hunt->trial = &hunt->own_trial;
    } else {
        trial_free(&confirmed);
    }
    trial_free(&small);
    return status;
}

int hunt_run(struct hunt *hunt)
{
    int status = search(hunt);
    hunt->scripts = hunt->grader.runner->runs;
    if (status != 0 || hunt->trial == NULL || grader_sees_other_course(&hunt->grader))
        return status;
    if (hunt->is_random || hunt->trial->scenario.lines.count > SHORT_ENOUGH)
        status = shrink_and_confirm(hunt);
    if (hunt->is_random)
        hunt->check = hunt->grader.course->rule_of(hunt->trial);
    return status;
}

void hunt_free(struct hunt *hunt)
{
    grader_free(&hunt->grader);
    trial_free(&hunt->own_trial);
}
