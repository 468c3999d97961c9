#include <inttypes.h>
#include <unistd.h>

#include "cmput379/grading/course.h"
#include "cmput379/grading/unrecorded.h"
#include "fslab/grading.h"
#include "lib/base/spelling.h"
#include "lib/grade/check.h"
#include "lib/grade/scenario.h"

enum { DEFAULT_COUNT = 20, MOST_CASES = 99999 };

static int write_case(const struct call *call, const struct course *course, uint64_t seed,
                      uint64_t number, const char *folder)
{
    struct scenario scenario = {.course = course,
                                .variant = grading_variant(call, course),
                                .open_points = has_option(call, OPT_OPEN_POINTS)};
    unsigned aspects;
    int status = has_option(call, OPT_CHECK)
                     ? course->build_check(check_named(course, option_value(call, OPT_CHECK)), seed,
                                           (unsigned)number, &scenario, &aspects)
                     : course->generate(&scenario, seed, number);
    if (status == 0)
        status = scenario_save(&scenario, folder);
    scenario_free(&scenario);
    return console_report_failure(call->console, folder, status);
}

/* `*seed` is a guess at the seed of an earlier run. */
static int check_folder(const struct call *call, const struct course *course, uint64_t *seed,
                        uint64_t number, const char *folder)
{
    struct stat facts;
    if (lstat(folder, &facts) == 0 && S_ISLNK(facts.st_mode)) {
        console_error(call->console, "%s: it is a link, and gen does not write through links",
                      escaped(folder).text);
        return -ELOOP;
    }
    char *obstacle;
    int status = scenario_check_folder(course, grading_variant(call, course), folder, &obstacle);
    if (status == -ERR_NOT_OUR_FOLDER && course == &cmput379_course &&
        !out_folder_has_record(folder) && was_generated(folder, number, seed))
        status = 0;
    return grading_report_folder_failure(call, folder, obstacle, status);
}

/* The path is good until `folder` next changes. */
static const char *name_folder(const struct call *call, uint64_t number, struct output *folder)
{
    folder->length = 0;
    output_format(folder, "%s/case-%03" PRIu64, option_value(call, OPT_OUT), number + 1);
    return output_string(folder);
}

static void warn_of_leftovers(const struct call *call, uint64_t count)
{
    struct output folder = {0};
    const char *next = name_folder(call, count, &folder);
    if (access(next, F_OK) == 0)
        console_error(call->console,
                      "%s: warning: this and any later cases are from an earlier run",
                      escaped(next).text);
    output_close(&folder);
}

/* With `writing` false it only checks that each folder may be written. */
static int for_each_case(const struct call *call, const struct course *course, uint64_t seed,
                         uint64_t count, bool writing)
{
    struct output folder = {0};
    int status = 0;
    for (uint64_t number = 0; status == 0 && number < count; number++) {
        const char *path = name_folder(call, number, &folder);
        status = console_report_failure(call->console, option_value(call, OPT_OUT), folder.status);
        if (status == 0)
            status = writing ? write_case(call, course, seed, number, path)
                             : check_folder(call, course, &seed, number, path);
    }
    output_close(&folder);
    return status;
}

/* A check has one case for each of its ways. Returns false after a usage error. */
static bool count_ways(const struct call *call, const struct course *course, uint64_t *count)
{
    const char *name = option_value(call, OPT_CHECK);
    const struct check *check = check_named(course, name);
    const char *nearest = NULL;
    for (size_t i = 0; check_at(course, i) != NULL; i++)
        nearest = nearer_word(name, nearest, check_at(course, i)->name);
    *count = check != NULL ? course->count_ways(check, grading_variant(call, course)) : 0;
    if (check == NULL)
        usage_error(call, "there is no check '%s'; did you mean '%s'?", escaped(name).text,
                    nearest);
    else if (*count == 0)
        usage_error(call, "the %s edition has no check '%s'", call->edition->year, name);
    else if (has_option(call, OPT_CASE_COUNT))
        usage_error(call, "--count cannot be used with --check");
    return *count > 0 && !has_option(call, OPT_CASE_COUNT);
}

static int run(struct call *call)
{
    uint64_t seed = 1;
    uint64_t count = DEFAULT_COUNT;
    const char *top = option_value(call, OPT_OUT);
    const struct course *course = grading_course(call, NULL);
    if (course == NULL || !take_number(call, OPT_SEED, 0, UINT64_MAX, &seed) ||
        !take_number(call, OPT_CASE_COUNT, 1, MOST_CASES, &count) ||
        (has_option(call, OPT_CHECK) && !count_ways(call, course, &count)))
        return EXIT_USAGE;
    if (top[0] == '\0')
        return usage_error(call, "--out needs a folder's name");
    if (for_each_case(call, course, seed, count, false) != 0 ||
        for_each_case(call, course, seed, count, true) != 0)
        return EXIT_FAILED;
    output_format(call->out, "%s: %" PRIu64 " %s ", escaped(top).text, count,
                  count == 1 ? "case" : "cases");
    if (course->variant_file != NULL)
        output_format(call->out, "of the %s edition", call->edition->year);
    else
        output_format(call->out, "for %s", course->title);
    output_format(call->out, ", from seed %" PRIu64 "\n", seed);
    warn_of_leftovers(call, count);
    return EXIT_DONE;
}

const struct verb verb_gen = {
    .name = "gen",
    .synopsis = "[--seed N] [--count N] --out DIR",
    .summary = "Write new cases for fs or libfs.a, with their expected results",
    .details = "They avoid what the handout does not specify. For cmput379, the default course, "
               "they cause\n"
               "every message and consistency code of the edition. For ecs150, each case also has "
               "a main.c.\n"
               "A seed gives the same cases within one release of fslab.\n",
    .example = "gen --seed 2026 --edition 2025 --out cases",
    .options = OPTION(OPT_SEED) | OPTION(OPT_CASE_COUNT) | OPTION(OPT_OUT) | OPTION(OPT_EDITION) |
               OPTION(OPT_OPEN_POINTS) | OPTION(OPT_CHECK) | OPTION(OPT_COURSE),
    .required_options = OPTION(OPT_OUT),
    .run = run,
};
