#include "cmput379/grading/blame.h"

static const struct check_result *if_failed(const struct check_result *result)
{
    return result_has_failed(result) ? result : NULL;
}

static bool has_hung(const struct check_result *result)
{
    return result_has_failed(result) && result->trial.outcome == HUNG;
}

static const struct check_result *first_basic(const struct grader *grader,
                                              const struct topic *topic)
{
    for (size_t i = 0; i < grader->results.count; i++) {
        const struct check *check = grader->results.items[i].check;
        if ((check->flags & BASIC) && check_is_in_topic(check, topic->name))
            return &grader->results.items[i];
    }
    return NULL;
}

/* If every BASIC check of the topic failed, its command does nothing. Returns the first of them. */
static const struct check_result *dead_topic(const struct grader *grader, const struct topic *topic)
{
    for (size_t i = 0; i < grader->results.count; i++) {
        const struct check_result *result = &grader->results.items[i];
        if ((result->check->flags & BASIC) && check_is_in_topic(result->check, topic->name) &&
            !result_has_failed(result))
            return NULL;
    }
    return first_basic(grader, topic);
}

/* One of the first two checks: the shortest script that mounts a disk, or that does not. */
static const struct check_result *simplest_like(const struct grader *grader, bool has_disk)
{
    return grader_result(grader, has_disk ? VALID_DISK_CHECK : EMPTY_SCRIPT_CHECK);
}

const struct check_result *blame_hang(const struct grader *grader, const struct check *check,
                                      const struct scenario *scenario)
{
    const struct check_result *simplest = simplest_like(
        grader, scenario->disks[0] != NULL || scenario->disks[SCENARIO_DISKS - 1] != NULL);
    if (has_hung(simplest))
        return simplest;
    for (size_t i = 0; !(check->flags & BASIC) && i < scenario->lines.count; i++) {
        const struct check_result *basic =
            first_basic(grader, topic_of_line(scenario->lines.items[i], grader->edition));
        if (has_hung(basic))
            return basic;
    }
    return NULL;
}

static bool leans_on(const struct check *check, const struct check *other)
{
    const size_t length = strlen(other->name);
    for (const char *at = check->leans_on; at != NULL && (at = strstr(at, other->name)) != NULL;
         at += length) {
        if (at[length] == ' ' || at[length] == '\0')
            return true;
    }
    return false;
}

const struct check_result *blame_commands(const struct grader *grader, const struct check *check,
                                          const struct trial *trial)
{
    const struct names *lines = &trial->scenario.lines;
    for (size_t i = 0; i < lines->count; i++) {
        const struct topic *topic = topic_of_line(lines->items[i], grader->edition);
        const struct check_result *basic = if_failed(first_basic(grader, topic));
        if (basic == NULL || check_is_in_topic(check, topic->name) || leans_on(basic->check, check))
            continue;
        /* These checks need little from a command: it only must not crash. */
        const bool only_reads_lines = (check->flags & ACCEPTS) ||
                                      trial->aspects == ON_EXTRA_OUTPUT || !trial->ends_with_a_disk;
        const bool is_spoiled =
            !only_reads_lines || (trial->outcome != WRONG && basic->trial.outcome != WRONG);
        if (is_spoiled && strcmp(check->name, MOUNTS_CHECK) != 0 &&
            (!(check->flags & BASIC) || strcmp(topic->name, "mount") == 0))
            return basic;
    }
    return NULL;
}

const struct check_result *blame_refusal(const struct grader *grader, const char *topic)
{
    for (size_t i = 0; i < grader->results.count; i++) {
        const struct check_result *result = &grader->results.items[i];
        if ((result->check->flags & ACCEPTS) && check_is_in_topic(result->check, topic) &&
            result_has_failed(result))
            return result;
    }
    return NULL;
}

bool blame_excuses_crash(const struct grader *grader, const struct check *check,
                         const struct trial *trial)
{
    const struct check_result *simplest = simplest_like(grader, trial->ends_with_a_disk);
    /* Many checks expect that nothing happens, and a crash inside M must not pass those. */
    const bool reaches_the_end = !trial->ends_with_a_disk || (check->flags & BASIC) ||
                                 grader_result(grader, MOUNTS_CHECK)->passed;
    return trial->outcome == CRASHED && trial->mismatch.aspect == 0 && simplest->check != check &&
           simplest->trial.outcome == CRASHED && reaches_the_end;
}

static const struct check_result *blame_leaning(const struct grader *grader,
                                                const struct check *check)
{
    for (size_t i = 0; i < grader->results.count; i++) {
        const struct check_result *other = &grader->results.items[i];
        if (!other->passed && leans_on(check, other->check))
            return other;
    }
    return NULL;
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
    const struct check_result *dead = dead_topic(grader, topic_of_check(check));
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
        simplest_like(grader, trial->ends_with_a_disk && result != simplest_like(grader, true));
    const struct check_result *const suspects[] = {
        trial->outcome != WRONG && simplest->trial.outcome == trial->outcome ? simplest : NULL,
        result->disk_is_refused ? blame_refusal(grader, "mount") : NULL,
        trial->refused_a_line && !(result->check->flags & ACCEPTS) ? blame_refusal(grader, "parse")
                                                                   : NULL,
        blame_commands(grader, result->check, trial),
        blame_leaning(grader, result->check),
    };
    for (size_t i = 0; i < COUNT_OF(suspects); i++) {
        if (suspects[i] != NULL && suspects[i] != result)
            return suspects[i];
    }
    return NULL;
}

static const struct check_result *follow_blame(const struct check_result *result)
{
    while (result->blocker != NULL)
        result = result->blocker;
    return result;
}

void blame_block_checks(struct grader *grader)
{
    struct check_result *results = grader->results.items;
    for (size_t i = 0; i < grader->results.count; i++) {
        if (!results[i].has_run)
            continue;
        /* A blame that would close a circle is not made, so the last check of the circle keeps it.
         */
        const struct check_result *blocker = blame_any_result(grader, &results[i]);
        if (blocker == NULL && !results[i].passed)
            blocker = blame_failure(grader, &results[i]);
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
