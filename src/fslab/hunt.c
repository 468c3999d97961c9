#include "lib/grade/hunt.h"

#include <inttypes.h>

#include "cmput379/grading/course.h"
#include "cmput379/grading/unrecorded.h"
#include "fslab/grading.h"
#include "lib/grade/marks_report.h"

enum { DEFAULT_SECONDS = 15 };

static bool is_other_failure(const struct hunt *hunt, const struct check_result *result)
{
    return result_has_failed(result) && result->blocker == NULL && result->check != hunt->check;
}

static void write_other_failures(const struct hunt *hunt, struct output *out)
{
    size_t count = 0;
    for (size_t i = 0; i < hunt->grader.results.count; i++)
        count += is_other_failure(hunt, &hunt->grader.results.items[i]);
    if (count > 0)
        output_format(out,
                      "The program also fails %zu other %s. 'fslab grade' shows every failure.\n",
                      count, count == 1 ? "check" : "checks");
}

static int write_text(const struct call *call, const struct hunt *hunt)
{
    const struct course *course = hunt->grader.course;
    const char *folder = option_value(call, OPT_OUT);
    struct output *out = call->out;
    output_format(out, "Found a difference, after %" PRIu64 " scripts.\n\n", hunt->scripts);
    const int status = course->explain_scenario(&hunt->trial->scenario, out);
    course->explain_result(hunt->trial, &hunt->grader, out);
    output_format(out, "\nThe handout's rule (%s", hunt->check->name);
    if (hunt->grader.variant != NULL)
        output_format(out, ", %s %s", hunt->grader.variant, course->variant_file);
    output_text(out, "):\n");
    output_wrapped(out, "  ", hunt->check->rule, REPORT_WIDTH);
    output_format(out, "\nThe case is in %s; 'fslab test' runs it again.\n", escaped(folder).text);
    if (!hunt->is_random && (hunt->check->flags & SEVERAL_RIGHT_RESULTS))
        output_text(out,
                    "The handout allows several results here, but the case accepts only ours.\n");
    if (hunt->trial->outcome != WRONG || course->debugs_every_failure) {
        output_text(out, "To debug it:\n");
        course->explain_debugging(&hunt->grader, folder, out);
    }
    write_other_failures(hunt, out);
    return status;
}

static int write_finding_json(const struct call *call, const struct hunt *hunt, struct json *json)
{
    const struct names *lines = &hunt->trial->scenario.lines;
    struct output explanation = {0};
    const int status = hunt->grader.course->explain_scenario(&hunt->trial->scenario, &explanation);
    hunt->grader.course->explain_result(hunt->trial, &hunt->grader, &explanation);
    json_text(json, "case", option_value(call, OPT_OUT));
    json_text(json, "outcome", outcome_name(hunt->trial->outcome));
    json_text(json, "explanation", output_string(&explanation));
    json_open(json, "script", '[');
    for (size_t line = 0; line < lines->count; line++)
        json_text(json, NULL, lines->items[line]);
    json_close(json, ']');
    json_text(json, "check", hunt->check->name);
    json_open(json, "rules", '[');
    json_text(json, NULL, hunt->check->rule);
    json_close(json, ']');
    json_open(json, "other_failures", '[');
    for (size_t i = 0; i < hunt->grader.results.count; i++) {
        if (is_other_failure(hunt, &hunt->grader.results.items[i]))
            json_text(json, NULL, hunt->grader.results.items[i].check->name);
    }
    json_close(json, ']');
    return first_failure(status, output_close(&explanation));
}

static int write_json(const struct call *call, const struct hunt *hunt, struct json *json)
{
    json_open(json, NULL, '{');
    json_bool(json, "found", hunt->trial != NULL);
    json_number(json, "scripts", (int64_t)hunt->scripts);
    if (hunt->grader.variant != NULL)
        json_text(json, hunt->grader.course->variant_file, hunt->grader.variant);
    const int status = hunt->trial != NULL ? write_finding_json(call, hunt, json) : 0;
    json_close(json, '}');
    return status;
}

static int write_report(const struct call *call, const struct hunt *hunt)
{
    if (call->json != NULL)
        return write_json(call, hunt, call->json);
    if (hunt->trial != NULL)
        return write_text(call, hunt);
    output_format(call->out, "No difference in %" PRIu64 " scripts", hunt->scripts);
    if (hunt->grader.variant != NULL)
        output_format(call->out, " of the %s %s", hunt->grader.variant,
                      hunt->grader.course->variant_file);
    output_text(call->out, ".\n");
    return 0;
}

static int check_folder(const struct call *call, const struct hunt *hunt, uint64_t seed)
{
    const char *folder = option_value(call, OPT_OUT);
    char *obstacle;
    int status =
        scenario_check_folder(hunt->grader.course, hunt->grader.variant, folder, &obstacle);
    if (status == -ERR_NOT_OUR_FOLDER && hunt->grader.course == &cmput379_course &&
        !out_folder_has_record(folder) && was_hunted(folder, seed))
        status = 0;
    return grading_report_folder_failure(call, folder, obstacle, status);
}

static bool hunt_and_report(const struct call *call, struct hunt *hunt)
{
    const char *program = call->operands[0];
    const char *folder = option_value(call, OPT_OUT);
    struct runner *runner = hunt->grader.runner;
    const uint64_t seed = hunt->grader.seed;
    if (check_folder(call, hunt, seed) != 0)
        return false;
    grading_show_progress(call, runner);
    const int status = hunt_run(hunt);
    grading_hide_progress(call, runner);
    if (grading_report_failure(call, program, runner, status) != 0)
        return false;
    if (grader_sees_other_course(&hunt->grader)) {
        grading_report_other_course(call, program);
        return false;
    }
    /* The user may have changed the folder while the hunt ran, so it is checked again. */
    if (hunt->trial != NULL &&
        (check_folder(call, hunt, seed) != 0 ||
         console_report_failure(call->console, folder,
                                scenario_save(&hunt->trial->scenario, folder)) != 0))
        return false;
    return console_report_failure(call->console, program, write_report(call, hunt)) == 0;
}

static int run(struct call *call)
{
    const struct course *course = grading_course(call, call->operands[0]);
    if (course == NULL)
        return DIFF_TROUBLE;
    struct runner runner = {0};
    struct hunt hunt = {.grader = {.runner = &runner,
                                   .course = course,
                                   .variant = grading_variant(call, course),
                                   .seed = 1},
                        .open_points = has_option(call, OPT_OPEN_POINTS),
                        .seconds = DEFAULT_SECONDS};
    const bool ran = take_number(call, OPT_SEED, 0, UINT64_MAX, &hunt.grader.seed) &&
                     take_seconds(call, OPT_SECONDS, &hunt.seconds) &&
                     grading_start(call, course, course->timeout, &runner) &&
                     hunt_and_report(call, &hunt);
    hunt_free(&hunt);
    runner_close(&runner);
    return !ran ? DIFF_TROUBLE : hunt.trial != NULL ? DIFF_FOUND : DIFF_SAME;
}

const struct verb verb_hunt = {
    .name = "hunt",
    .synopsis = "[--seed N] [--seconds S] --out DIR PROGRAM",
    .summary = "Look for a short script on which a student's fs or libfs.a is wrong",
    .details =
        "It runs the checks of 'fslab grade', and then random scripts. It saves one script that\n"
        "fails in DIR, as a case. It avoids what the handout does not specify. Without --confine,\n"
        "the program can do all that you can.\n",
    .example = "hunt --edition 2025 --out bug ./fs",
    .options = RUNNING_OPTIONS | OPTION(OPT_SEED) | OPTION(OPT_SECONDS) | OPTION(OPT_OUT) |
               OPTION(OPT_OPEN_POINTS) | OPTION(OPT_CONFINE),
    .required_options = OPTION(OPT_OUT),
    .least_operands = 1,
    .most_operands = 1,
    .convention = LIKE_DIFF,
    .run = run,
};
