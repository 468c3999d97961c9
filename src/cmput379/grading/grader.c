#include "cmput379/grading/grader.h"

#include <stdlib.h>

#include "cmput379/grading/blame.h"
#include "lib/base/status.h"

/* The checks run in three waves. A wave leaves out the checks that an earlier wave shows would
 * hang. */
enum wave { FIRST_TWO, BASICS, THE_REST };

/* One way of one check, while it runs. */
struct attempt {
    struct trial trial;
    struct check_result *result;
};

/* There is room for one attempt of each check. */
struct attempts {
    struct attempt *items;
    struct trial **trials;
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
    if (strcmp(check->name, EMPTY_SCRIPT_CHECK) == 0 || strcmp(check->name, VALID_DISK_CHECK) == 0)
        return FIRST_TWO;
    return check->flags & BASIC ? BASICS : THE_REST;
}

static struct attempt *add_attempt(const struct grader *grader, struct attempts *attempts,
                                   struct check_result *result)
{
    struct attempt *attempt = &attempts->items[attempts->count];
    *attempt = (struct attempt){.trial.scenario.edition = grader->edition, .result = result};
    attempts->trials[attempts->count++] = &attempt->trial;
    return attempt;
}

static void drop_last_attempt(struct attempts *attempts)
{
    trial_free(&attempts->items[--attempts->count].trial);
}

/* Sets `*exists` if the check has that way. */
static int plan_way(const struct grader *grader, struct check_result *result, unsigned way,
                    struct attempts *attempts, bool *exists)
{
    struct trial *trial = &add_attempt(grader, attempts, result)->trial;
    const int status =
        check_scenario(result->check, grader->seed, way, &trial->scenario, &trial->aspects);
    const struct check_result *hung =
        status == 0 ? blame_hang(grader, result->check, &trial->scenario) : NULL;
    *exists |= status == 0;
    if (hung != NULL && !result->has_run)
        result->blocker = hung;
    if (status != 0 || hung != NULL)
        drop_last_attempt(attempts);
    return status == -ENOENT ? 0 : status;
}

/* Keeps the first failure, unless a later one does without a command that is known to be broken. */
static void record_attempt(const struct grader *grader, struct attempt *attempt, unsigned way)
{
    struct check_result *result = attempt->result;
    const bool is_clearer =
        !result->has_run || (blame_commands(grader, result->check, &result->trial) != NULL &&
                             blame_commands(grader, result->check, &attempt->trial) == NULL);
    result->passed = attempt->trial.outcome == PASSED ||
                     blame_excuses_crash(grader, result->check, &attempt->trial);
    result->has_run = true;
    result->blocker = NULL;
    if (is_clearer) {
        const struct trial replaced = result->trial;
        result->trial = attempt->trial;
        result->way = way;
        attempt->trial = replaced;
    }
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
                (wave == BASICS || result->trial.outcome != HUNG))
                status = plan_way(grader, result, way, attempts, &exists);
        }
        if (status == 0)
            status = trials_run(grader->runner, attempts->trials, attempts->count);
        for (size_t i = 0; status == 0 && i < attempts->count; i++)
            record_attempt(grader, &attempts->items[i], way);
        while (attempts->count > 0)
            drop_last_attempt(attempts);
    }
    return status;
}

/* If M refuses some consistent disks, this finds the failures that come from that. */
static int try_mounts_alone(struct grader *grader, struct attempts *attempts)
{
    int status = 0;
    for (size_t i = 0; status == 0 && i < grader->results.count; i++) {
        struct check_result *result = &grader->results.items[i];
        if (!result_has_failed(result) || check_is_in_topic(result->check, "mount") ||
            (result->check->flags & OWN_MOUNT))
            continue;
        struct trial *trial = &add_attempt(grader, attempts, result)->trial;
        trial->aspects = ON_ERRORS | ON_DISKS;
        status = scenario_copy(&result->trial.scenario, &trial->scenario);
        if (status == 0)
            scenario_drop_lines(&trial->scenario, 1, trial->scenario.lines.count - 1);
    }
    if (status == 0)
        status = trials_run(grader->runner, attempts->trials, attempts->count);
    for (; attempts->count > 0; drop_last_attempt(attempts)) {
        const struct attempt *attempt = &attempts->items[attempts->count - 1];
        attempt->result->disk_is_refused =
            attempt->trial.outcome != PASSED &&
            !blame_excuses_crash(grader, attempt->result->check, &attempt->trial);
    }
    return status;
}

int grader_run(struct grader *grader)
{
    int status = 0;
    const struct check *check;
    for (size_t i = 0; status == 0 && (check = check_at(i)) != NULL; i++) {
        if (check_is_in_edition(check, grader->edition))
            status = ARRAY_PUSH(&grader->results, (struct check_result){.check = check});
    }
    struct attempts attempts = {calloc(grader->results.count + 1, sizeof(struct attempt)),
                                calloc(grader->results.count + 1, sizeof(struct trial *)), 0};
    if (attempts.items == NULL || attempts.trials == NULL)
        status = -ENOMEM;
    for (enum wave wave = FIRST_TWO; status == 0 && wave <= THE_REST; wave++)
        status = run_wave(grader, wave, &attempts);
    if (status == 0 && blame_refusal(grader, "mount") != NULL)
        status = try_mounts_alone(grader, &attempts);
    if (status == 0)
        blame_block_checks(grader);
    free(attempts.items);
    free(attempts.trials);
    return status;
}

bool grader_sees_other_course(const struct grader *grader)
{
    for (size_t i = 0; i < grader->results.count; i++) {
        if ((grader->results.items[i].check->flags & BASIC) && grader->results.items[i].passed)
            return false;
    }
    return grader_result(grader, MOUNTS_CHECK)->trial.printed_usage;
}

void grader_free(struct grader *grader)
{
    for (size_t i = 0; i < grader->results.count; i++)
        trial_free(&grader->results.items[i].trial);
    free(grader->results.items);
}
