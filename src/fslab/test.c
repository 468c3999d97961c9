#include <stdlib.h>

#include "cmput379/grading/course.h"
#include "cmput379/grading/course_case.h"
#include "ecs150/grading/stored_case.h"
#include "fslab/grading.h"
#include "fslab/test_report.h"
#include "lib/base/clock.h"
#include "lib/base/io.h"
#include "lib/cli/save.h"
#include "lib/grade/wrong_line.h"

static void print_messages(const struct call *call, const struct names *messages, size_t first)
{
    for (size_t i = first; i < messages->count; i++)
        console_error(call->console, "%s", messages->items[i]);
}

static struct edition_choice choose_edition(const struct call *call)
{
    const char *variable = getenv("FS_EDITION");
    const bool is_fixed = has_option(call, OPT_EDITION);
    const char *source = is_fixed                                  ? "from --edition"
                         : variable != NULL && variable[0] != '\0' ? "from FS_EDITION"
                                                                   : "the default";
    return (struct edition_choice){call->edition, source, is_fixed};
}

static int check_cases(const struct call *call, const struct course *course, struct cases *cases)
{
    if (course != &cmput379_course)
        return check_library_cases(cases);
    for (size_t i = 0; i < cases->count; i++) {
        if (is_library_case(&cases->items[i]))
            cases_report(cases, &cases->problems, cases->items[i].folder, NULL,
                         "this case is for an ECS 150 library; give libfs.a, not a program");
    }
    return course_check_cases(cases, choose_edition(call));
}

static bool find_cases(const struct call *call, const struct course *course, struct cases *cases)
{
    cases->ignores_space = has_option(call, OPT_IGNORE_SPACE);
    for (int i = 1; i < call->arguments.operand_count; i++) {
        const size_t before = cases->count + cases->problems.count;
        if (cases_find(cases, course, call->operands[i]) == 0 &&
            cases->count + cases->problems.count == before)
            cases_report(cases, &cases->problems, call->operands[i], NULL,
                         "no case here; 'fslab test --help' says what one looks like");
    }
    const int status = check_cases(call, course, cases);
    print_messages(call, &cases->warnings, 0);
    print_messages(call, &cases->problems, 0);
    return console_report_failure(call->console, call->operands[1], status) == 0 &&
           cases->problems.count == 0;
}

static bool is_junit_report(const char *path)
{
    struct output head = {0};
    const bool is_report =
        output_read_file(&head, path, strlen(JUNIT_START)) == 0 && begins_with(&head, JUNIT_START);
    output_close(&head);
    return is_report;
}

/* The report of an earlier run may be replaced, even if it is in a case's folder. */
static bool check_junit_path(const struct call *call, const struct runner *runner,
                             const struct cases *cases)
{
    const char *path = option_value(call, OPT_JUNIT);
    const bool is_program = path != NULL && paths_name_one_file(path, runner->submitted);
    if (!is_program && (path == NULL || !cases_hold_file(cases, path) || is_junit_report(path)))
        return true;
    console_error(call->console, "%s: --junit would replace %s; name another file",
                  escaped(path).text, is_program ? "the program" : "a file of a case");
    return false;
}

/* Counts the failures. Returns false if one may be the fault of its case, not of the program. */
static bool review_verdicts(const struct call *call, struct results *results)
{
    struct cases *cases = &results->cases;
    const size_t warnings_before = cases->warnings.count;
    bool is_fair = true;
    for (size_t i = 0; i < cases->count; i++) {
        const struct test_case *test_case = &cases->items[i];
        if (results->verdicts[i].outcome != PASSED) {
            results->failed++;
            is_fair &= test_case->doubts.count == 0;
            print_messages(call, &test_case->doubts, 0);
        } else if (results->verdicts[i].needed_raw_text) {
            cases_report(
                cases, &cases->warnings, test_case->folder, NULL,
                "the program printed the expected file byte for byte, with its odd line ends or "
                "encoding; with a clean copy of that file it would fail");
        }
    }
    print_messages(call, &cases->warnings, warnings_before);
    return console_report_failure(call->console, call->operands[1], cases->status) == 0 && is_fair;
}

static bool save_junit(const struct call *call, struct results *results)
{
    const char *path = option_value(call, OPT_JUNIT);
    struct output xml = {0};
    results_write_junit(results, &xml);
    return console_report_failure(call->console, path, save_output(&xml, path, NULL)) == 0;
}

static bool run_cases(const struct call *call, const struct course *course, struct runner *runner,
                      struct results *results)
{
    if (!find_cases(call, course, &results->cases) ||
        !check_junit_path(call, runner, &results->cases))
        return false;
    const double started = clock_elapsed();
    results->verdicts = calloc(results->cases.count + 1, sizeof *results->verdicts);
    if (results->verdicts == NULL)
        return grading_report_failure(call, call->operands[0], runner, -ENOMEM) == 0;
    if (grading_report_failure(call, call->operands[0], runner,
                               judge_cases(runner, &results->cases, results->verdicts)) != 0 ||
        !review_verdicts(call, results))
        return false;
    results->seconds = clock_elapsed() - started;
    if (grading_report_failure(call, call->operands[0], runner,
                               find_wrong_lines(runner, &results->cases, results->verdicts)) != 0)
        return false;
    if (call->json != NULL)
        results_write_json(results, call->json);
    else
        results_write_text(results, call->out);
    return !has_option(call, OPT_JUNIT) || save_junit(call, results);
}

static int run(struct call *call)
{
    enum { DEFAULT_TIMEOUT = 10 };
    const struct course *course = grading_course(call, call->operands[0]);
    struct runner runner = {0};
    struct results results = {.program = call->operands[0]};
    const bool ran = course != NULL && grading_start(call, course, DEFAULT_TIMEOUT, &runner) &&
                     run_cases(call, course, &runner, &results);
    for (size_t i = 0; results.verdicts != NULL && i < results.cases.count; i++)
        output_close(&results.verdicts[i].explanation);
    free(results.verdicts);
    cases_free(&results.cases);
    runner_close(&runner);
    return !ran ? DIFF_TROUBLE : results.failed > 0 ? DIFF_FOUND : DIFF_SAME;
}

const struct verb verb_test = {
    .name = "test",
    .synopsis = "[--timeout S] [--junit FILE] PROGRAM DIR...",
    .summary = "Run a student's program or libfs.a on folders of cases",
    .details =
        "A case is a folder with a script (input*, *-input or cmd) and its expected results:\n"
        "stdout and stderr, or stdout_expected and stderr_expected, and for an image X,\n"
        "X_result or X_expected. Similar names work too. Without --edition, the program is told\n"
        "the year in the case's file 'edition', or else that of a folder above it. Each case runs\n"
        "in a scratch copy. Without --confine, the program can do all that you can. A broken "
        "case,\n"
        "or a program that cannot run on this machine, gives exit status 2 and no verdict. When a\n"
        "long script leaves a wrong disk, the report names the first line that goes wrong.\n",
    .example = "test ./fs cases",
    .options = RUNNING_OPTIONS | OPTION(OPT_CONFINE) | OPTION(OPT_JUNIT) | OPTION(OPT_IGNORE_SPACE),
    .least_operands = 2,
    .most_operands = ANY_NUMBER,
    .convention = LIKE_DIFF,
    .run = run,
};
