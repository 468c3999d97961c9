#include "ecs150/grading/blame.h"

#include "ecs150/grading/checks.h"
#include "ecs150/grading/judge.h"

/* The checks that a function must pass, before a script that calls it can prove anything. */
static const struct {
    const char *basic;  /* it does something. A stub fails this, whatever the stub returns. */
    const char *effect; /* it has the effect that other topics rely on; or NULL */
} supports[FUNCTION_COUNT] = {
    [CALL_MOUNT] = {"mount/valid-disk", "mount/loads-disk"},
    [CALL_UMOUNT] = {"mount/unmounts", NULL},
    [CALL_INFO] = {"info/has-effect", NULL},
    [CALL_LS] = {"ls/has-effect", NULL},
    [CALL_CREATE] = {"create/has-effect", NULL},
    [CALL_DELETE] = {"delete/has-effect", NULL},
    [CALL_OPEN] = {"descriptors/open", NULL},
    [CALL_CLOSE] = {"descriptors/close", NULL},
    [CALL_STAT] = {"descriptors/stat", NULL},
    [CALL_LSEEK] = {"descriptors/seek", "descriptors/seek-moves"},
    [CALL_READ] = {"read/has-effect", NULL},
    [CALL_WRITE] = {"write/has-effect", NULL},
};

/* A change can be seen on the disk only if these pass. Each depends on those before it. */
static const char *const saving_checks[] = {"mount/keeps-disk", "mount/saves-directory",
                                            "mount/saves-fat"};

/* Returns the result of the check `name`, if it failed and is not `own`. */
static const struct check_result *other_failure(const struct grader *grader, const char *name,
                                                const struct check *own)
{
    const struct check_result *result = name != NULL ? grader_result(grader, name) : NULL;
    return result_has_failed(result) && result->check != own ? result : NULL;
}

static enum function function_of(const struct scenario *scenario, size_t line)
{
    struct library_call call = {0};
    call_parse(scenario->lines.items[line], &call);
    return call.function;
}

static const struct check_result *blame_hang(const struct grader *grader, const struct check *check,
                                             const struct scenario *scenario)
{
    for (size_t i = 0; i < scenario->lines.count; i++) {
        const enum function function = function_of(scenario, i);
        const struct check_result *basic = other_failure(grader, supports[function].basic, check);
        if (basic != NULL && basic->trial.outcome == HUNG && basic->trial.site == site_of(function))
            return basic;
    }
    return NULL;
}

/* A broken function that the script calls, not later than the call that went wrong. */
static const struct check_result *
blame_functions(const struct grader *grader, const struct check *check, const struct trial *trial)
{
    const struct check_result *culprit = NULL;
    const bool is_basic = check->flags & (RUNS_FIRST | BASIC);
    size_t end = trial->scenario.lines.count;
    while (trial->site != 0 && end > 0 &&
           site_of(function_of(&trial->scenario, end - 1)) != trial->site)
        end--;
    for (size_t i = 0; culprit == NULL && i < end; i++) {
        const enum function function = function_of(&trial->scenario, i);
        culprit = other_failure(grader, supports[function].basic, check);
        if (culprit == NULL && !(is_basic && check_is_about(check, function)))
            culprit = other_failure(grader, supports[function].effect, check);
    }
    return culprit;
}

/* A helper refused or did not return, as it does in a check of its own topic. A wrong value does
 * not count here: it may be the right report of what the check's own function did wrong. */
static const struct check_result *blame_helper(const struct grader *grader,
                                               const struct check_result *result)
{
    const struct trial *trial = &result->trial;
    if (trial->mismatch.aspect != ON_RETURNING &&
        !(trial->mismatch.aspect == ON_RESULTS && trial->mismatch.got_kind == CALL_FAILED))
        return NULL;
    const enum function function = (enum function)(trial->site - site_of(0));
    for (size_t i = 0; !check_is_about(result->check, function) && i < grader->results.count; i++) {
        const struct check_result *other = &grader->results.items[i];
        if (result_has_failed(other) && check_is_about(other->check, function) &&
            other->trial.site == trial->site && trials_fail_alike(&other->trial, trial))
            return other;
    }
    return NULL;
}

static const struct check_result *blame_saving(const struct grader *grader,
                                               const struct check_result *result)
{
    const struct check_result *culprit = NULL;
    for (size_t i = 0;
         culprit == NULL && (result->trial.mismatch.aspect & ON_DISK) &&
         i < COUNT_OF(saving_checks) && strcmp(saving_checks[i], result->check->name) != 0;
         i++)
        culprit = other_failure(grader, saving_checks[i], NULL);
    return culprit;
}

/* A stub passes every check that expects the value that it always returns. */
static const struct check_result *blame_stub(const struct grader *grader,
                                             const struct check_result *result)
{
    const struct scenario *scenario = &result->trial.scenario;
    const struct check_result *culprit = NULL;
    for (size_t i = 0; culprit == NULL && i < scenario->lines.count; i++) {
        const enum function function = function_of(scenario, i);
        if (check_is_about(result->check, function))
            culprit = other_failure(grader, supports[function].basic, result->check);
    }
    return culprit;
}

static const struct check_result *blame_result(const struct grader *grader,
                                               const struct check_result *result)
{
    const struct check_result *no_mount = grader_dead_topic(grader, &library_topics[0]);
    if (no_mount != NULL && grader_result(grader, supports[CALL_MOUNT].basic)->passed &&
        (!result->passed || check_is_about(result->check, CALL_MOUNT)))
        return result != no_mount ? no_mount : NULL;
    if (result->passed)
        return blame_stub(grader, result);
    const struct check_result *const suspects[] = {
        blame_functions(grader, result->check, &result->trial),
        blame_helper(grader, result),
        blame_saving(grader, result),
        grader_failed_support(grader, result->check),
    };
    for (size_t i = 0; i < COUNT_OF(suspects); i++) {
        if (suspects[i] != NULL)
            return suspects[i];
    }
    return NULL;
}

const struct blame_rules ecs150_blame = {
    .hang = blame_hang,
    .spoiler = blame_functions,
    .blocker = blame_result,
};
