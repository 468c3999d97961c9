#include "cmput379/grading/blame.h"

#include <stdlib.h>

#include "cmput379/grading/checks.h"
#include "cmput379/grading/judge.h"

static const struct check_result *if_failed(const struct check_result *result)
{
    return result_has_failed(result) ? result : NULL;
}

static bool ends_with_a_disk(const struct trial *trial)
{
    return trial->notes & ENDS_WITH_A_DISK;
}

static bool has_hung(const struct check_result *result)
{
    return result_has_failed(result) && result->trial.outcome == HUNG;
}

/* One of the first two checks: the shortest script that mounts a disk, or that does not. */
static const struct check_result *simplest_like(const struct grader *grader, bool has_disk)
{
    return grader_result(grader, has_disk ? VALID_DISK_CHECK : EMPTY_SCRIPT_CHECK);
}

static const struct check_result *blame_hang(const struct grader *grader, const struct check *check,
                                             const struct scenario *scenario)
{
    const struct check_result *simplest = simplest_like(
        grader, scenario->disks[0] != NULL || scenario->disks[SCENARIO_DISKS - 1] != NULL);
    if (has_hung(simplest))
        return simplest;
    for (size_t i = 0; !(check->flags & BASIC) && i < scenario->lines.count; i++) {
        const struct check_result *basic = grader_first_basic(
            grader, topic_of_line(scenario->lines.items[i], edition_of(scenario)));
        if (has_hung(basic))
            return basic;
    }
    return NULL;
}

static const struct check_result *
blame_commands(const struct grader *grader, const struct check *check, const struct trial *trial)
{
    const struct names *lines = &trial->scenario.lines;
    for (size_t i = 0; i < lines->count; i++) {
        const struct topic *topic = topic_of_line(lines->items[i], edition_of(&trial->scenario));
        const struct check_result *basic = if_failed(grader_first_basic(grader, topic));
        if (basic == NULL || check_is_in_topic(check, topic->name) ||
            check_leans_on(basic->check, check))
            continue;
        /* These checks need little from a command: it only must not crash. */
        const bool only_reads_lines = (check->flags & ACCEPTS) ||
                                      trial->aspects == ON_EXTRA_OUTPUT || !ends_with_a_disk(trial);
        const bool is_spoiled =
            !only_reads_lines || (trial->outcome != WRONG && basic->trial.outcome != WRONG);
        if (is_spoiled && strcmp(check->name, MOUNTS_CHECK) != 0 &&
            (!(check->flags & BASIC) || strcmp(topic->name, "mount") == 0))
            return basic;
    }
    return NULL;
}

/* The first ACCEPTS check of the topic that failed. */
static const struct check_result *blame_refusal(const struct grader *grader, const char *topic)
{
    for (size_t i = 0; i < grader->results.count; i++) {
        const struct check_result *result = &grader->results.items[i];
        if ((result->check->flags & ACCEPTS) && check_is_in_topic(result->check, topic) &&
            result_has_failed(result))
            return result;
    }
    return NULL;
}

/* Some programs do all their work, and then always crash as they exit. That costs one check. */
static bool excuses_crash(const struct grader *grader, const struct check *check,
                          const struct trial *trial)
{
    const struct check_result *simplest = simplest_like(grader, ends_with_a_disk(trial));
    /* Many checks expect that nothing happens, and a crash inside M must not pass those. */
    const bool reaches_the_end = !ends_with_a_disk(trial) || (check->flags & BASIC) ||
                                 grader_result(grader, MOUNTS_CHECK)->passed;
    return trial->outcome == CRASHED && trial->mismatch.aspect == 0 && simplest->check != check &&
           simplest->trial.outcome == CRASHED && reaches_the_end;
}

/* The reasons why a check proves nothing, even if it passed. */
static const struct check_result *blame_any_result(const struct grader *grader,
                                                   const struct check_result *result)
{
    const struct check *check = result->check;
    const struct check_result *valid_disk = grader_result(grader, VALID_DISK_CHECK);
    if (result != valid_disk && valid_disk->trial.mismatch.aspect != 0 &&
        !(check->flags & OWN_MOUNT) && (!result->passed || check_is_in_topic(check, "mount")))
        return valid_disk;
    const struct check_result *dead =
        grader_dead_topic(grader, topic_of_check(grader->course, check));
    const bool stands_alone = result == dead || result == valid_disk ||
                              result == simplest_like(grader, false) ||
                              (result->passed && check->aspects == ON_WORDING);
    return stands_alone ? NULL : dead;
}

static const struct check_result *blame_failure(const struct grader *grader,
                                                const struct check_result *result)
{
    const struct trial *trial = &result->trial;
    const struct check_result *simplest =
        simplest_like(grader, ends_with_a_disk(trial) && result != simplest_like(grader, true));
    const struct check_result *const suspects[] = {
        trial->outcome != WRONG && simplest->trial.outcome == trial->outcome ? simplest : NULL,
        trial->notes & DISK_IS_REFUSED ? blame_refusal(grader, "mount") : NULL,
        (trial->notes & REFUSED_A_LINE) && !(result->check->flags & ACCEPTS)
            ? blame_refusal(grader, "parse")
            : NULL,
        blame_commands(grader, result->check, trial),
        grader_failed_support(grader, result->check),
    };
    for (size_t i = 0; i < COUNT_OF(suspects); i++) {
        if (suspects[i] != NULL && suspects[i] != result)
            return suspects[i];
    }
    return NULL;
}

static const struct check_result *blame_result(const struct grader *grader,
                                               const struct check_result *result)
{
    const struct check_result *blocker = blame_any_result(grader, result);
    return blocker == NULL && !result->passed ? blame_failure(grader, result) : blocker;
}

static bool needs_mount_alone(const struct check_result *result)
{
    return result_has_failed(result) && !check_is_in_topic(result->check, "mount") &&
           !(result->check->flags & OWN_MOUNT);
}

/* If M refuses some consistent disks, this finds the failures that come from that. */
static int try_mounts_alone(struct grader *grader)
{
    if (blame_refusal(grader, "mount") == NULL)
        return 0;
    struct check_result *results = grader->results.items;
    struct trial *mounts = calloc(grader->results.count, sizeof *mounts);
    struct trial **trials = calloc(grader->results.count, sizeof(struct trial *));
    int status = mounts != NULL && trials != NULL ? 0 : -ENOMEM;
    size_t count = 0;
    for (size_t i = 0; status == 0 && i < grader->results.count; i++) {
        if (!needs_mount_alone(&results[i]))
            continue;
        trials[count++] = &mounts[i];
        mounts[i].aspects = ON_ERRORS | ON_DISKS;
        status = scenario_copy(&results[i].trial.scenario, &mounts[i].scenario);
        if (status == 0)
            scenario_drop_lines(&mounts[i].scenario, 1, mounts[i].scenario.lines.count - 1);
    }
    if (status == 0)
        status = trials_run(grader->runner, trials, count);
    for (size_t i = 0; mounts != NULL && i < grader->results.count; i++) {
        if (mounts[i].outcome != PASSED && !excuses_crash(grader, results[i].check, &mounts[i]))
            results[i].trial.notes |= DISK_IS_REFUSED;
        trial_free(&mounts[i]);
    }
    free(mounts);
    free(trials);
    return status;
}

static bool sees_other_course(const struct grader *grader)
{
    return !grader_result(grader, MOUNTS_CHECK)->passed &&
           (simplest_like(grader, false)->trial.notes & simplest_like(grader, true)->trial.notes &
            GAVE_UP);
}

const struct blame_rules cmput379_blame = {
    .hang = blame_hang,
    .spoiler = blame_commands,
    .excuses_crash = excuses_crash,
    .investigate = try_mounts_alone,
    .blocker = blame_result,
    .sees_other_course = sees_other_course,
};
