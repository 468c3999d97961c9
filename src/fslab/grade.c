#include <inttypes.h>

#include "fslab/grading.h"
#include "lib/grade/marking.h"
#include "lib/grade/marks_report.h"
#include "lib/grade/rubric.h"
#include "lib/grade/signals.h"
#include "lib/grade/text.h"

/* What is the same for every submission. */
struct grading {
    const struct call *call;
    uint64_t seed;
    struct text rubric;
};

static bool prepare_marks(const struct grading *grading, const struct course *course,
                          struct marks *marks)
{
    const struct call *call = grading->call;
    const char *path = has_option(call, OPT_RUBRIC) ? option_value(call, OPT_RUBRIC) : "the rubric";
    struct output problem = {0};
    int status = marking_start(course, grading_variant(call, course), marks);
    if (status == 0)
        status = rubric_apply(&grading->rubric.clean, marks, &problem);
    if (problem.length > 0)
        console_error(call->console, "%s: %s", escaped(path).text, output_string(&problem));
    else
        console_report_failure(call->console, path, status);
    output_close(&problem);
    return status == 0;
}

static void write_report(const struct call *call, const struct grader *grader, const char *program,
                         struct marks *marks)
{
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_text(call->json, "name", program);
        if (grader->variant != NULL)
            json_text(call->json, "edition", grader->variant);
        json_text(call->json, "confinement",
                  "none: the program ran with all the rights of the user");
        marks_write_json(marks, call->json);
        json_close(call->json, '}');
        return;
    }
    output_format(call->out, "%s: %s, ", escaped(program).text, grader->course->title);
    if (grader->variant != NULL)
        output_format(call->out, "%s edition, ", grader->variant);
    output_format(call->out, "seed %" PRIu64 "\n\n", grader->seed);
    marks_write_text(marks, (struct report_style){has_option(call, OPT_VERBOSE), wants_colour()},
                     call->out);
}

static int run_checks(const struct call *call, struct grader *grader, const char *program,
                      struct marks *marks)
{
    struct runner *runner = grader->runner;
    int status = grading_load(call, grader->course, program, runner);
    if (status != 0)
        return status == -ERR_NOT_BUILT ? marks_block_all(marks, output_string(&runner->cause))
                                        : status;
    grading_show_progress(call, runner);
    status = grader_run(grader);
    grading_hide_progress(call, runner);
    if (status == 0 && grader_sees_other_course(grader))
        grading_report_other_course(call, program);
    return status == 0 ? marking_finish(grader, call->console->invoked_as, marks) : status;
}

/* Returns an exit status. */
static int grade_program(const struct grading *grading, const char *program)
{
    const struct call *call = grading->call;
    const struct course *course = grading_course(call, program);
    struct runner runner = {0};
    struct marks marks;
    struct grader grader = {.runner = &runner,
                            .course = course,
                            .variant = grading_variant(call, course),
                            .seed = grading->seed};
    const bool graded = prepare_marks(grading, course, &marks) &&
                        grading_open(call, course->timeout, &runner) &&
                        grading_report_failure(call, program, &runner,
                                               run_checks(call, &grader, program, &marks)) == 0;
    if (graded)
        write_report(call, &grader, program, &marks);
    const struct tally tally = marks_tally(&marks, NULL);
    const int result = !graded                                                      ? DIFF_TROUBLE
                       : tally.counts[MARK_FAILED] + tally.counts[MARK_BLOCKED] > 0 ? DIFF_FOUND
                                                                                    : DIFF_SAME;
    grader_free(&grader);
    marks_free(&marks);
    runner_close(&runner);
    return result;
}

/* Reads the options, and checks the rubric before any program runs. */
static bool start(struct grading *grading)
{
    const struct call *call = grading->call;
    const char *path = option_value(call, OPT_RUBRIC);
    struct marks marks = {0};
    const struct course *course = grading_course(call, call->operands[0]);
    const bool is_ready =
        course != NULL && take_number(call, OPT_SEED, 0, UINT64_MAX, &grading->seed) &&
        (path == NULL ||
         console_report_failure(call->console, path,
                                text_read_path(&grading->rubric, path, TEXT_SCRIPT)) == 0) &&
        prepare_marks(grading, course, &marks);
    marks_free(&marks);
    return is_ready;
}

static int run(struct call *call)
{
    struct grading grading = {.call = call, .seed = 1};
    if (!start(&grading)) {
        text_free(&grading.rubric);
        return DIFF_TROUBLE;
    }
    int worst = DIFF_SAME;
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_open(call->json, "submissions", '[');
    }
    for (int i = 0; i < call->arguments.operand_count && !signals_interrupted(); i++) {
        output_text(call->out, i > 0 && call->json == NULL ? "\n" : "");
        const int result = grade_program(&grading, call->operands[i]);
        worst = result > worst ? result : worst;
    }
    if (call->json != NULL) {
        json_close(call->json, ']');
        json_close(call->json, '}');
    }
    text_free(&grading.rubric);
    return worst;
}

const struct verb verb_grade = {
    .name = "grade",
    .synopsis = "[--seed N] [--rubric FILE] [-v] PROGRAM...",
    .summary = "Check a student's fs or libfs.a against the handout, and score it",
    .details =
        "Each check tries one rule, on a small disk that fslab prepares. The report shows one\n"
        "failure of each topic, the scores, and what to fix first. A rubric has lines such as\n"
        "'delete 15' or 'delete/nested 2'; 0 leaves a topic or a check out. This is not a "
        "sandbox.\n",
    .example = "grade --edition 2025 ./fs",
    .options = RUNNING_OPTIONS | OPTION(OPT_SEED) | OPTION(OPT_RUBRIC) | OPTION(OPT_VERBOSE),
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .convention = LIKE_DIFF,
    .run = run,
};
