#include <inttypes.h>

#include "cmd/fslab/grading.h"
#include "grade/generate.h"

enum { DEFAULT_COUNT = 20, MOST_CASES = 99999 };

static int write_case(const struct call *call, uint64_t seed, uint64_t number, const char *folder)
{
    struct scenario scenario = {.edition = call->edition,
                                .open_points = has_option(call, OPT_OPEN_POINTS)};
    int status = generate(&scenario, seed, number);
    if (status == 0)
        status = scenario_save(&scenario, folder);
    scenario_free(&scenario);
    return status;
}

static int run(struct call *call)
{
    uint64_t seed = 1;
    uint64_t count = DEFAULT_COUNT;
    if (!take_number(call, OPT_SEED, 0, UINT64_MAX, &seed) ||
        !take_number(call, OPT_CASE_COUNT, 1, MOST_CASES, &count))
        return EXIT_USAGE;
    const char *top = option_value(call, OPT_OUT);
    struct output folder = {0};
    int status = top[0] != '\0' ? 0 : complain_of_folder(call, top, -ENOENT);
    /* Every folder is checked before any is written. */
    for (uint64_t step = 0; status == 0 && step < 2 * count; step++) {
        folder.length = 0;
        output_format(&folder, "%s/case-%03" PRIu64, top, step % count + 1);
        const char *path = output_string(&folder);
        status = folder.status != 0 ? folder.status
                 : step < count     ? scenario_check_folder(path)
                                    : write_case(call, seed, step - count, path);
        complain_of_folder(call, path, status);
    }
    output_close(&folder);
    if (status == 0)
        output_format(call->out, "%s: %" PRIu64 " cases of the %s edition, from seed %" PRIu64 "\n",
                      shown(top).text, count, call->edition->year, seed);
    return status == 0 ? EXIT_DONE : EXIT_FAILED;
}

const struct verb verb_gen = {
    .name = "gen",
    .synopsis = "[--seed N] [--count N] --out DIR",
    .summary = "Write new cases for fs, with their expected results",
    .details =
        "They reach every message and consistency code of the edition, and keep clear of what\n"
        "the handout leaves open.\n",
    .example = "gen --seed 2026 --edition 2025 --out cases",
    .options = OPTION(OPT_SEED) | OPTION(OPT_CASE_COUNT) | OPTION(OPT_OUT) | OPTION(OPT_EDITION) |
               OPTION(OPT_OPEN_POINTS),
    .required_options = OPTION(OPT_OUT),
    .run = run,
};
