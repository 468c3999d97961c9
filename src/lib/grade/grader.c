#include "lib/grade/grader.h"

#include <stdlib.h>

#include "lib/base/status.h"

/* The checks run in three waves. A wave leaves out the checks that an earlier wave shows would
 * hang. */
enum wave { FIRST_FEW, BASICS, THE_REST };

/* One way of one check, while it runs. */
struct attempt {
    struct trial trial;
    struct check_result *result;
};

/* Each run forks, and a fork takes longer with every disk that is in memory. So the checks are
 * built and run a few at a time. The number is fixed, because the marks must not depend on --jobs.
 */
enum { MOST_ATTEMPTS = 24 };

struct attempts {
    struct attempt items[MOST_ATTEMPTS];
    struct trial *trials[MOST_ATTEMPTS];
    size_t count;
};

const struct check_result *grader_result(const struct grader *grader, const char *name)
{
    for (size_t i = 0; i < grader->results.count; i++) {
        if (strcmp(grader->results.items[i].check->name, name) == 0)
            return &grader->results.items[i];
    }
    return NULL;
}

static enum wave wave_of(const struct check *check)
{
    if (check->flags & RUNS_FIRST)
        return FIRST_FEW;
    return check->flags & BASIC ? BASICS : THE_REST;
}

static void drop_last_attempt(struct attempts *attempts)
{
    trial_free(&attempts->items[--attempts->count].trial);
}

static int plan_way(const struct grader *grader, struct check_result *result, unsigned way,
                    struct attempts *attempts)
{
    const struct course *course = grader->course;
    struct attempt *attempt = &attempts->items[attempts->count];
    struct trial *trial = &attempt->trial;
    *attempt = (struct attempt){.trial.scenario = {.course = course, .variant = grader->variant},
                                .result = result};
    attempts->trials[attempts->count++] = trial;
    const int status =
        course->build_check(result->check, grader->seed, way, &trial->scenario, &trial->aspects);
    const struct check_result *hung =
        status == 0 ? course->blame->hang(grader, result->check, &trial->scenario) : NULL;
    if (hung != NULL && !result->has_run)
        result->blocker = hung;
    if (status != 0 || hung != NULL)
        drop_last_attempt(attempts);
    return status;
}

/* Keeps the first failure, unless a later one does without a command that is known to be broken. */
static void record_attempt(const struct grader *grader, struct attempt *attempt, unsigned way)
{
    const struct blame_rules *blame = grader->course->blame;
    struct check_result *result = attempt->result;
    const bool is_clearer =
        !result->has_run || (blame->spoiler(grader, result->check, &result->trial) != NULL &&
                             blame->spoiler(grader, result->check, &attempt->trial) == NULL);
    result->passed = attempt->trial.outcome == PASSED ||
                     (blame->excuses_crash != NULL &&
                      blame->excuses_crash(grader, result->check, &attempt->trial));
    result->has_run = true;
    result->blocker = NULL;
    if (is_clearer) {
        const struct trial replaced = result->trial;
        result->trial = attempt->trial;
        result->way = way;
        attempt->trial = replaced;
    }
    if (result->passed)
        scenario_drop_disks(&result->trial.scenario);
}

/* Runs the attempts, unless `status` is a failure, and drops them. */
static int run_attempts(struct grader *grader, unsigned way, struct attempts *attempts, int status)
{
    if (status == 0)
        status = trials_run(grader->runner, attempts->trials, attempts->count);
    for (size_t i = 0; status == 0 && i < attempts->count; i++)
        record_attempt(grader, &attempts->items[i], way);
    while (attempts->count > 0)
        drop_last_attempt(attempts);
    return status;
}

static int run_wave(struct grader *grader, enum wave wave, struct attempts *attempts)
{
    int status = 0;
    bool exists = true;
    for (unsigned way = 0; status == 0 && exists; way++) {
        exists = false;
        for (size_t i = 0; status == 0 && i < grader->results.count; i++) {
            struct check_result *result = &grader->results.items[i];
            /* After a hang, another way would mostly cost another timeout. */
            if (wave_of(result->check) == wave && !result->passed &&
                (wave == BASICS || result->trial.outcome != HUNG) &&
                way < grader->course->count_ways(result->check, grader->variant)) {
                exists = true;
                status = plan_way(grader, result, way, attempts);
            }
            if (attempts->count == MOST_ATTEMPTS)
                status = run_attempts(grader, way, attempts, status);
        }
        status = run_attempts(grader, way, attempts, status);
    }
    return status;
}

static const struct check_result *follow_blame(const struct check_result *result)
{
    while (result->blocker != NULL)
        result = result->blocker;
    return result;
}

static void block_checks(struct grader *grader)
{
    struct check_result *results = grader->results.items;
    for (size_t i = 0; i < grader->results.count; i++) {
        if (!results[i].has_run)
            continue;
        /* If the blame would go round in a circle, the last check of the circle keeps it. */
        const struct check_result *blocker = grader->course->blame->blocker(grader, &results[i]);
        results[i].blocker =
            blocker != NULL && follow_blame(blocker) != &results[i] ? blocker : NULL;
    }
    for (size_t i = 0; i < grader->results.count; i++) {
        if (results[i].blocker != NULL) {
            results[i].blocker = follow_blame(&results[i]);
            results[i].passed = false;
        }
    }
}

int grader_run(struct grader *grader)
{
    const struct course *course = grader->course;
    int status = 0;
    const struct check *check;
    for (size_t i = 0; status == 0 && (check = check_at(course, i)) != NULL; i++) {
        if (course->count_ways(check, grader->variant) > 0)
            status = ARRAY_PUSH(&grader->results, (struct check_result){.check = check});
    }
    struct attempts attempts = {0};
    for (enum wave wave = FIRST_FEW; status == 0 && wave <= THE_REST; wave++)
        status = run_wave(grader, wave, &attempts);
    if (status == 0 && course->blame->investigate != NULL)
        status = course->blame->investigate(grader);
    if (status == 0)
        block_checks(grader);
    return status;
}

void grader_free(struct grader *grader)
{
    for (size_t i = 0; i < grader->results.count; i++)
        trial_free(&grader->results.items[i].trial);
    free(grader->results.items);
    memset(&grader->results, 0, sizeof grader->results);
}

bool grader_sees_other_course(const struct grader *grader)
{
    const struct blame_rules *blame = grader->course->blame;
    return blame->sees_other_course != NULL && blame->sees_other_course(grader);
}

const struct check_result *grader_first_basic(const struct grader *grader,
                                              const struct topic *topic)
{
    const struct check *check = first_basic_check(grader->course, topic);
    return check != NULL ? grader_result(grader, check->name) : NULL;
}

const struct check_result *grader_dead_topic(const struct grader *grader, const struct topic *topic)
{
    for (size_t i = 0; i < grader->results.count; i++) {
        const struct check_result *result = &grader->results.items[i];
        if ((result->check->flags & BASIC) && check_is_in_topic(result->check, topic->name) &&
            !result_has_failed(result))
            return NULL;
    }
    return grader_first_basic(grader, topic);
}

const struct check_result *grader_failed_support(const struct grader *grader,
                                                 const struct check *check)
{
    for (size_t i = 0; i < grader->results.count; i++) {
        const struct check_result *other = &grader->results.items[i];
        if (!other->passed && check_leans_on(check, other->check))
            return other;
    }
    return NULL;
}
