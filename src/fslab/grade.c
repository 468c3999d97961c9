#include <stdlib.h>

#include "fslab/grade_one.h"
#include "fslab/grading.h"
#include "lib/base/clock.h"
#include "lib/base/io.h"
#include "lib/class/results.h"
#include "lib/class/tables.h"
#include "lib/class/workers.h"
#include "lib/grade/signals.h"
#include "lib/grade/text.h"

/* One run of the verb, in the parent process. */
struct marking {
    struct grading grading;
    struct text rubric;
    const struct course *only_course[2];
    size_t finished, printed;
    size_t counts[DIFF_TROUBLE + 1];      /* of the printed submissions, by exit status */
    double tables_written;                /* when, as clock_elapsed counts */
    char confinement[SUMMARY_NOTE_BYTES]; /* as it was last printed */
};

static bool rubric_fits(const struct plan *plan, const struct course *course,
                        struct output *problem)
{
    struct marks marks;
    const int status = plan_marks(plan, course, true, &marks, problem);
    output_text(problem, status != 0 && problem->length == 0 ? status_text(status) : "");
    marks_free(&marks);
    return status == 0;
}

/* A rubric that fits only one course also names it. */
static bool choose_courses(struct marking *marking)
{
    const struct call *call = marking->grading.call;
    struct plan *plan = &marking->grading.plan;
    const struct course *likely = grading_course(call, call->operands[0]);
    struct output problem = {0};
    size_t fitting = 0;
    size_t tried = 0;
    for (const struct course *const *course = graded_courses; likely != NULL && *course != NULL;
         course++) {
        struct output other_problem = {0};
        tried++;
        if ((*course == likely || !has_option(call, OPT_COURSE)) &&
            rubric_fits(plan, *course, *course == likely ? &problem : &other_problem)) {
            marking->only_course[0] = *course;
            fitting++;
        }
        output_close(&other_problem);
    }
    plan->courses = fitting < tried ? marking->only_course : graded_courses;
    if (fitting == 0 && likely != NULL)
        console_error(
            call->console, "%s: %s",
            escaped(has_option(call, OPT_RUBRIC) ? option_value(call, OPT_RUBRIC) : "the rubric")
                .text,
            output_string(&problem));
    output_close(&problem);
    return fitting > 0;
}

/* Whether `path`, which need not exist yet, is `input` or is inside it. */
static bool is_within(const char *path, const char *input)
{
    char *folder = realpath(input, NULL);
    char *nearest = strdup(path);
    char *real = NULL;
    for (char *slash = nearest; slash != NULL && real == NULL;) {
        real = realpath(nearest, NULL);
        slash = strrchr(nearest, '/');
        if (slash != NULL)
            *slash = '\0';
        else if (real == NULL && path[0] != '/')
            real = realpath(".", NULL);
    }
    const bool is_inside = (real != NULL && folder != NULL && path_is_inside(real, folder)) ||
                           paths_name_one_file(path, input);
    free(folder);
    free(nearest);
    free(real);
    return is_inside;
}

static bool check_output_path(const struct call *call, enum fslab_option option)
{
    const char *path = option_value(call, option);
    const char *rubric = option_value(call, OPT_RUBRIC);
    const char *input = path != NULL && rubric != NULL && is_within(path, rubric) ? rubric : NULL;
    for (int i = 0; path != NULL && input == NULL && i < call->arguments.operand_count; i++)
        input = is_within(path, call->operands[i]) ? call->operands[i] : NULL;
    if (input != NULL)
        console_error(call->console,
                      "%s: --%s would write into %s, which is an input; name another place",
                      escaped(path).text, fslab_options[option].name, escaped(input).text);
    return input == NULL;
}

/* A mistyped path must not cost the results of the last run. */
static bool has_a_submission(const struct call *call)
{
    struct stat facts;
    for (int i = 0; i < call->arguments.operand_count; i++) {
        if (stat(call->operands[i], &facts) == 0)
            return true;
    }
    return console_report_failure(call->console, call->operands[call->arguments.operand_count - 1],
                                  status_from_errno()) == 0;
}

/* Reads the options, and checks the rubric and the outputs before any program runs. */
static bool start(struct marking *marking)
{
    struct grading *grading = &marking->grading;
    const struct call *call = grading->call;
    const size_t count = (size_t)call->arguments.operand_count;
    const char *rubric = option_value(call, OPT_RUBRIC);
    const char *out = grading->plan.out_folder;
    if (has_option(call, OPT_GRADESCOPE) && count > 1) {
        usage_error(call, "--gradescope takes one submission");
        return false;
    }
    if (!take_number(call, OPT_SEED, 0, UINT64_MAX, &grading->plan.seed) ||
        !grading_read_options(call, 0, &grading->runner) ||
        (rubric != NULL &&
         console_report_failure(call->console, rubric,
                                text_read_path(&marking->rubric, rubric, TEXT_SCRIPT)) != 0) ||
        !choose_courses(marking) || !check_output_path(call, OPT_OUT) ||
        !check_output_path(call, OPT_GRADESCOPE) || (out != NULL && !has_a_submission(call)))
        return false;
    grading->runner.confines = !has_option(call, OPT_NO_CONFINE);
    char *obstacle = NULL;
    int status =
        first_failure(signals_catch(), roster_open(&grading->roster, call->operands, count));
    if (console_report_failure(call->console, "$TMPDIR", status) != 0)
        return false;
    status = out != NULL ? results_start(out, &obstacle) : 0;
    return grading_report_folder_failure(call, out, obstacle, status) == 0;
}

static void print_row(struct marking *marking, size_t index, const struct summary *summary)
{
    struct output *out = marking->grading.call->out;
    if (strcmp(marking->confinement, summary->confinement) != 0)
        output_format(out, "%s\n", summary->confinement);
    memcpy(marking->confinement, summary->confinement, sizeof marking->confinement);
    output_format(out, "%6s / %-5s %s%s%s\n", decimal(summary->score, 2).text,
                  decimal(summary->max_score, 2).text,
                  roster_name(&marking->grading.roster, index).text,
                  summary->reason[0] != '\0' ? ": " : "", escaped(summary->reason).text);
}

static int print_result(struct marking *marking, size_t index, const struct summary *summary)
{
    const struct call *call = marking->grading.call;
    const bool is_first = marking->counts[DIFF_SAME] + marking->counts[DIFF_FOUND] == 0;
    marking->counts[!summary->has_marks    ? DIFF_TROUBLE
                    : summary->is_flawless ? DIFF_SAME
                                           : DIFF_FOUND]++;
    if (!summary->has_marks)
        return 0;
    if (call->json == NULL && marking->grading.plan.out_folder != NULL) {
        print_row(marking, index, summary);
        return 0;
    }
    struct output report = {0};
    const int status = roster_load(&marking->grading.roster, index, PART_REPORT, &report);
    output_format(call->out, "%s%s",
                  is_first             ? ""
                  : call->json != NULL ? ","
                                       : "\n",
                  output_string(&report));
    output_close(&report);
    return status;
}

/* The results are printed in the order of the command line. At the end, there may be gaps. */
static int print_results(struct marking *marking, bool skips_gaps)
{
    const struct roster *roster = &marking->grading.roster;
    struct summary summary;
    int status = 0;
    for (; status == 0 && marking->printed < roster->count; marking->printed++) {
        if (roster_summary(roster, marking->printed, &summary))
            status = print_result(marking, marking->printed, &summary);
        else if (!skips_gaps)
            break;
    }
    return status;
}

/* A worker gets a copy of the buffers, so they must be empty. */
static int prepare(void *context, size_t index)
{
    struct marking *marking = context;
    struct grading *grading = &marking->grading;
    const char *out = grading->plan.out_folder;
    grading_show_count(grading->call, marking->finished, grading->roster.count);
    console_flush(grading->call->console);
    free(grading->student_folder);
    grading->student_folder = NULL;
    return out != NULL ? results_make_student_folder(out, roster_name(&grading->roster, index).text,
                                                     &grading->student_folder)
                       : 0;
}

static void work_on(void *context, size_t index)
{
    grade_one(&((struct marking *)context)->grading, index);
}

static int finish(void *context, size_t index)
{
    struct marking *marking = context;
    const struct grading *grading = &marking->grading;
    struct summary summary;
    int status = 0;
    marking->finished++;
    grading_hide_count(grading->call, grading->roster.count);
    if (!roster_summary(&grading->roster, index, &summary) && !signals_interrupted()) {
        struct output message = {0};
        output_format(&message, "%s: the process that graded it ended without a result",
                      escaped(grading->roster.paths[index]).text);
        status = store_trouble(grading, index, output_string(&message));
        output_close(&message);
    }
    if (status == 0)
        status = print_results(marking, false);
    /* Even after a kill, the tables lack only the last second's results. */
    if (status == 0 && grading->plan.out_folder != NULL &&
        clock_elapsed() > marking->tables_written + 1) {
        status = results_write_tables(grading->plan.out_folder, &grading->roster);
        marking->tables_written = clock_elapsed();
    }
    console_flush(grading->call->console);
    grading_show_count(grading->call, marking->finished, grading->roster.count);
    return status;
}

static int grade_all(struct marking *marking)
{
    struct grading *grading = &marking->grading;
    const size_t count = grading->roster.count;
    const unsigned jobs = grading->runner.jobs;
    if (count > 1) {
        grading->runner.jobs = count < jobs ? jobs / (unsigned)count : 1;
        return work_run(&(struct work){count, jobs, prepare, work_on, finish, marking});
    }
    int status = prepare(marking, 0);
    if (status == 0) {
        grade_one(grading, 0);
        status = finish(marking, 0);
    }
    return signals_interrupted() ? -EINTR : status;
}

static int write_class_files(const struct marking *marking)
{
    const struct call *call = marking->grading.call;
    const struct roster *roster = &marking->grading.roster;
    const char *out = marking->grading.plan.out_folder;
    const int status =
        first_failure(results_write_tables(out, roster), results_write_page(out, roster));
    for (size_t i = 0; results_are_for_canvas(roster) && i < roster->count; i++) {
        if (!has_canvas_name(roster->paths[i]))
            console_error(call->console,
                          "%s: warning: Canvas did not name it, so it is not in canvas.csv",
                          escaped(roster->paths[i]).text);
    }
    if (status == 0 && call->json == NULL)
        output_format(call->out,
                      "Marked %zu of %zu. In %s: marks.csv, %sindex.html, and a folder for each.\n",
                      marking->counts[DIFF_SAME] + marking->counts[DIFF_FOUND], roster->count,
                      escaped(out).text, results_are_for_canvas(roster) ? "canvas.csv, " : "");
    return status;
}

static bool grade_and_report(struct marking *marking)
{
    const struct call *call = marking->grading.call;
    const char *out = marking->grading.plan.out_folder;
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_open(call->json, "submissions", '[');
    }
    int status = grade_all(marking);
    grading_hide_count(call, marking->grading.roster.count);
    status = first_failure(status, print_results(marking, true));
    if (call->json != NULL) {
        json_close(call->json, ']');
        json_close(call->json, '}');
    }
    if (out != NULL)
        status = first_failure(write_class_files(marking), status);
    if (status == -EINTR)
        console_error(call->console, "interrupted");
    else
        console_report_failure(call->console, out != NULL ? out : "$TMPDIR", status);
    return status == 0;
}

static int run(struct call *call)
{
    const bool is_read_elsewhere = has_option(call, OPT_OUT) || has_option(call, OPT_GRADESCOPE);
    struct marking marking = {.grading.call = call};
    marking.grading.plan =
        (struct plan){.variant = call->edition->year,
                      .seed = 1,
                      .rubric = &marking.rubric.clean,
                      .uses_valgrind = has_option(call, OPT_VALGRIND),
                      .fslab = is_read_elsewhere ? "fslab" : call->console->invoked_as,
                      .is_read_elsewhere = is_read_elsewhere,
                      .out_folder = option_value(call, OPT_OUT)};
    const bool has_worked = start(&marking) && grade_and_report(&marking);
    free(marking.grading.student_folder);
    roster_close(&marking.grading.roster);
    text_free(&marking.rubric);
    if (!has_worked || marking.counts[DIFF_TROUBLE] > 0)
        return DIFF_TROUBLE;
    return marking.counts[DIFF_FOUND] > 0 ? DIFF_FOUND : DIFF_SAME;
}

const struct verb verb_grade = {
    .name = "grade",
    .synopsis = "[--rubric FILE] [-v] [--out DIR] SUBMISSION...",
    .summary = "Check students' work against every rule of the handout, and score it",
    .details =
        "A submission is a built fs or libfs.a, or a folder or an archive with sources. It is\n"
        "built and run confined. The report shows one failure of each topic, and what to fix\n"
        "first. With --out, DIR gets the marks of the class and each student's feedback. A rubric\n"
        "has lines such as 'delete 15' or 'delete/nested 2'; 0 leaves a topic or a check out.\n"
        "Only cmput379 and ecs150 have a grader.\n",
    .example = "grade --edition 2025 ./fs",
    .options = RUNNING_OPTIONS | OPTION(OPT_SEED) | OPTION(OPT_RUBRIC) | OPTION(OPT_VERBOSE) |
               OPTION(OPT_VALGRIND) | OPTION(OPT_GRADESCOPE) | OPTION(OPT_NO_CONFINE) |
               OPTION(OPT_OUT),
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .convention = LIKE_DIFF,
    .run = run,
};
