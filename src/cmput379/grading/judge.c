#include "cmput379/grading/judge.h"

#include "cmput379/grading/compare.h"
#include "lib/base/status.h"
#include "lib/grade/text.h"

/* Far more than any scenario prints. */
enum { MOST_OUTPUT_BYTES = 1 << 20 };

/* What one run left: ours, or the program's. */
struct result {
    struct printed printed;
    struct scenario after; /* only its disks */
    int64_t lengths[SCENARIO_DISKS];
};

static int read_result(const struct scenario *scenario, const struct launch *launch,
                       struct result *got)
{
    int status = 0;
    int64_t length;
    for (size_t stream = 0; status == 0 && stream < 2; stream++)
        status = read_left_file(launch->stream_paths[stream], MOST_OUTPUT_BYTES,
                                &got->printed.streams[stream], &length);
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        if (scenario->disks[disk] != NULL)
            status = read_left_disk(scenario, launch, disk, &got->after, &got->lengths[disk]);
    }
    return status;
}

static bool is_identical(const struct result *expected, const struct result *got)
{
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        if (expected->after.disks[disk] != NULL &&
            (got->lengths[disk] != IMAGE_BYTES ||
             memcmp(expected->after.disks[disk], got->after.disks[disk], IMAGE_BYTES) != 0))
            return false;
    }
    return same_bytes(&expected->printed.streams[0], &got->printed.streams[0]) &&
           same_bytes(&expected->printed.streams[1], &got->printed.streams[1]);
}

static bool aspect_differs(enum aspect aspect, struct trial *trial, const struct result *expected,
                           const struct result *got)
{
    const struct scenario *scenario = &trial->scenario;
    if (errors_differ(aspect, &expected->printed, &got->printed, &trial->mismatch) ||
        listings_differ(aspect, scenario, &expected->printed, &got->printed, &trial->mismatch))
        return true;
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        const struct disk_name name = scenario_disk_name(disk);
        const struct disk_versions versions = {name.text, scenario->disks[disk],
                                               expected->after.disks[disk], got->after.disks[disk],
                                               got->lengths[disk]};
        if (scenario->disks[disk] != NULL && disks_differ(aspect, &versions, &trial->mismatch))
            return true;
    }
    return false;
}

static bool has_words(const struct printed *printed, const char *words)
{
    for (size_t i = 0; i < printed->lines.count; i++) {
        if (line_contains(&printed->lines.items[i], words))
            return true;
    }
    return false;
}

static bool has_foreign_message(const struct printed *printed)
{
    bool has_ours = false;
    for (size_t i = 0; i < printed->lines.count; i++)
        has_ours |= printed->lines.items[i].kind > UNKNOWN_ERROR;
    return has_words(printed, "usage") || (printed->lines.count > 0 && !has_ours);
}

static void compare(struct trial *trial, const struct result *expected, const struct result *got)
{
    for (unsigned aspect = 1; trial->mismatch.aspect == 0 && aspect <= ON_ALL_OUTPUT; aspect *= 2) {
        if ((trial->aspects & aspect) && aspect_differs((enum aspect)aspect, trial, expected, got))
            trial->mismatch.aspect = aspect;
    }
    if (has_words(&got->printed, "command error") &&
        !has_words(&expected->printed, "command error"))
        trial->notes |= REFUSED_A_LINE;
    if (trial->end != RUN_EXITED && run_has_exited(trial->end) &&
        has_foreign_message(&got->printed))
        trial->notes |= GAVE_UP;
}

int judge_trial(struct trial *trial, const struct launch *launch)
{
    const bool is_compared = trial->outcome == PASSED || trial->outcome == CRASHED;
    bool ends_with_a_disk = false;
    struct result expected = {0};
    struct result got = {0};
    int status = scenario_simulate(&trial->scenario, &expected.after, expected.printed.streams,
                                   &ends_with_a_disk);
    trial->notes = ends_with_a_disk ? ENDS_WITH_A_DISK : 0;
    if (status == 0 && is_compared)
        status = read_result(&trial->scenario, launch, &got);
    /* Most runs are exactly right, and that is much quicker to see than any one aspect. */
    if (status == 0 && is_compared &&
        (trial->end != RUN_EXITED || !is_identical(&expected, &got))) {
        status = first_failure(printed_parse(&expected.printed), printed_parse(&got.printed));
        if (status == 0)
            compare(trial, &expected, &got);
    }
    printed_free(&expected.printed);
    printed_free(&got.printed);
    scenario_free(&expected.after);
    scenario_free(&got.after);
    return status;
}
