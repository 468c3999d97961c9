#include <stdlib.h>

#include "cmd/fslab/grading.h"
#include "cmd/save.h"

struct results {
    struct cases cases;
    struct verdict *verdicts;
    size_t failed;
};

static void write_text(struct results *results, struct output *out)
{
    for (size_t i = 0; i < results->cases.count; i++) {
        struct verdict *verdict = &results->verdicts[i];
        output_format(out, "%s %s\n", verdict->outcome == PASSED ? "ok  " : "FAIL",
                      shown(results->cases.items[i].folder).text);
        write_indented(out, output_string(&verdict->explanation));
    }
    output_format(out, "%zu passed, %zu failed\n", results->cases.count - results->failed,
                  results->failed);
}

static void write_json(const struct call *call, struct results *results, struct json *json)
{
    json_open(json, NULL, '{');
    json_text(json, "program", call->operands[0]);
    json_number(json, "passed", (int64_t)(results->cases.count - results->failed));
    json_number(json, "failed", (int64_t)results->failed);
    json_open(json, "cases", '[');
    for (size_t i = 0; i < results->cases.count; i++) {
        struct verdict *verdict = &results->verdicts[i];
        json_open(json, NULL, '{');
        json_text(json, "case", results->cases.items[i].folder);
        json_text(json, "outcome", outcome_name(verdict->outcome));
        json_number(json, "milliseconds", (int64_t)(verdict->seconds * 1000));
        json_text(json, "explanation", output_string(&verdict->explanation));
        json_close(json, '}');
    }
    json_close(json, ']');
    json_close(json, '}');
}

static void write_failure_xml(struct verdict *verdict, struct output *out)
{
    const char *lines = output_string(&verdict->explanation);
    output_format(out, "<failure type=\"%s\" message=\"", outcome_name(verdict->outcome));
    output_escaped(out, FOR_XML, lines, strcspn(lines, "\n"));
    output_text(out, "\">");
    for (size_t length; *lines != '\0'; lines += length + (lines[length] == '\n')) {
        length = strcspn(lines, "\n");
        output_escaped(out, FOR_XML, lines, length);
        output_char(out, '\n');
    }
    output_text(out, "</failure>");
}

static int save_junit(const struct call *call, struct results *results, const char *path)
{
    struct output xml = {0};
    output_text(&xml,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n<testsuite name=\"");
    output_safe(&xml, FOR_XML, call->operands[0]);
    output_format(&xml, "\" tests=\"%zu\" failures=\"%zu\" errors=\"0\">\n", results->cases.count,
                  results->failed);
    for (size_t i = 0; i < results->cases.count; i++) {
        output_text(&xml, "<testcase classname=\"fslab\" name=\"");
        output_safe(&xml, FOR_XML, results->cases.items[i].folder);
        output_format(&xml, "\" time=\"%.3f\">", results->verdicts[i].seconds);
        if (results->verdicts[i].outcome != PASSED)
            write_failure_xml(&results->verdicts[i], &xml);
        output_text(&xml, "</testcase>\n");
    }
    output_text(&xml, "</testsuite>\n</testsuites>\n");
    return console_complain(call->console, path, save_output(&xml, path, NULL));
}

static int find_cases(const struct call *call, struct cases *cases)
{
    for (int i = 1; i < call->arguments.operand_count; i++) {
        const size_t before = cases->count;
        const int status = console_complain(call->console, call->operands[i],
                                            cases_find(cases, call->operands[i]));
        if (status != 0)
            return status;
        if (cases->count == before) {
            console_error(call->console,
                          "%s: no case here; 'fslab test --help' says what one looks like",
                          shown(call->operands[i]).text);
            return -ENOENT;
        }
    }
    for (size_t i = 0; i < cases->passed_over.count; i++)
        console_error(call->console,
                      "%s: warning: skipped, since it has a script but no expected results",
                      shown(cases->passed_over.items[i]).text);
    return 0;
}

static int run_cases(const struct call *call, struct runner *runner, struct results *results)
{
    int status = find_cases(call, &results->cases);
    if (status != 0)
        return status;
    results->verdicts = calloc(results->cases.count + 1, sizeof *results->verdicts);
    status = results->verdicts != NULL ? runner_run(runner, &results->cases, results->verdicts)
                                       : -ENOMEM;
    if (status != 0)
        return grading_complain(call, runner, status);
    for (size_t i = 0; i < results->cases.count; i++)
        results->failed += results->verdicts[i].outcome != PASSED;
    if (call->json != NULL)
        write_json(call, results, call->json);
    else
        write_text(results, call->out);
    return has_option(call, OPT_JUNIT) ? save_junit(call, results, option_value(call, OPT_JUNIT))
                                       : 0;
}

static int run(struct call *call)
{
    enum { DEFAULT_TIMEOUT = 10 };
    struct runner runner;
    struct results results = {0};
    const bool ran =
        grading_start(call, DEFAULT_TIMEOUT, &runner) && run_cases(call, &runner, &results) == 0;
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
    .summary = "Run somebody's fs on folders of cases",
    .details =
        "A case is a folder with a script (input*, *-input or cmd) and what should come of it:\n"
        "stdout and stderr, or stdout_expected and stderr_expected, and for an image X,\n"
        "X_result or X_expected. Without --edition, the program is told the year in the case's\n"
        "file 'edition', or else that of a folder above it. Each case runs in a scratch copy.\n"
        "This is not a sandbox.\n",
    .example = "test ./fs cases",
    .options = RUNNING_OPTIONS | OPTION(OPT_JUNIT),
    .least_operands = 2,
    .most_operands = ANY_NUMBER,
    .convention = LIKE_DIFF,
    .run = run,
};
