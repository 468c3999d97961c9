#include "lib/grade/shrink.h"

#include "lib/base/clock.h"
#include "lib/base/status.h"

enum { MOST_TRIES = 500 };

bool shrink_may_go_on(const struct shrinking *shrinking)
{
    return shrinking->status == 0 && shrinking->tries < MOST_TRIES &&
           clock_elapsed() < shrinking->deadline;
}

bool shrink_try(struct shrinking *shrinking, struct scenario *candidate, int status)
{
    struct trial trial = {.scenario = *candidate, .aspects = shrinking->best->aspects};
    bool is_fair = false;
    scenario_drop_unused_disks(&trial.scenario);
    if (status == 0 && shrink_may_go_on(shrinking))
        status = trial.scenario.course->is_fair(&trial.scenario, &is_fair);
    if (status == 0 && is_fair) {
        shrinking->tries++;
        status = trials_run(shrinking->runner, (struct trial *[]){&trial}, 1);
    }
    shrinking->status = first_failure(shrinking->status, status);
    const bool is_better =
        status == 0 && trial.outcome != PASSED &&
        (shrinking->takes_any_failure || trials_fail_alike(&trial, shrinking->best));
    trial_free(is_better ? shrinking->best : &trial);
    if (is_better)
        *shrinking->best = trial;
    return is_better;
}

static size_t line_count(const struct shrinking *shrinking)
{
    return shrinking->best->scenario.lines.count;
}

static bool try_without(struct shrinking *shrinking, size_t first, size_t count)
{
    struct scenario candidate;
    const int status = scenario_copy(&shrinking->best->scenario, &candidate);
    if (status == 0)
        scenario_drop_lines(&candidate, first, count);
    return shrink_try(shrinking, &candidate, status);
}

static void cut_the_end(struct shrinking *shrinking)
{
    const size_t closing = shrinking->best->scenario.course->closing_lines;
    for (size_t passing = 0; passing + 1 + closing < line_count(shrinking);) {
        const size_t end = line_count(shrinking) - closing;
        const size_t middle = (passing + end) / 2;
        if (!try_without(shrinking, middle, end - middle))
            passing = middle;
    }
}

/* The fault is near the end, so it tries keeping 1, 2, 3, 4, 6, 9... lines. */
static void cut_the_start(struct shrinking *shrinking)
{
    const struct scenario *best = &shrinking->best->scenario;
    for (size_t kept = 1; kept < best->lines.count; kept += kept < 4 ? 1 : kept / 2) {
        struct scenario candidate;
        const int status = best->course->run_ahead(best, best->lines.count - kept, &candidate);
        if (status == 0 && candidate.lines.count >= best->lines.count)
            scenario_free(&candidate);
        else if (shrink_try(shrinking, &candidate, status))
            return;
    }
}

static void cut_the_middle(struct shrinking *shrinking)
{
    for (size_t run = (line_count(shrinking) + 3) / 4; run > 0; run /= 2) {
        for (size_t end = line_count(shrinking); end >= run && line_count(shrinking) > run;
             end -= run)
            try_without(shrinking, end - run, run);
    }
}

int shrink(struct shrinking *shrinking)
{
    shrinking->takes_any_failure = true;
    cut_the_end(shrinking);
    shrinking->takes_any_failure = false;
    for (size_t before = SIZE_MAX; line_count(shrinking) < before;) {
        before = line_count(shrinking);
        cut_the_start(shrinking);
        cut_the_middle(shrinking);
    }
    shrinking->best->scenario.course->shrink_disks(shrinking);
    return shrinking->status;
}
