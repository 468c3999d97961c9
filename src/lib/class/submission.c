#include "lib/class/submission.h"

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/class/build.h"
#include "lib/class/memory.h"
#include "lib/grade/marking.h"
#include "lib/grade/rubric.h"

/* From the folder of a saved case, as the report's commands make it, to where they were typed. */
#define FROM_CASE_FOLDER "../../"

static const char *variant_of(const struct plan *plan, const struct course *course)
{
    return course->variant_file != NULL ? plan->variant : NULL;
}

int plan_marks(const struct plan *plan, const struct course *course, bool has_sources,
               struct marks *marks, struct output *problem)
{
    *marks = (struct marks){.course = course->format->name};
    int status = build_add_marks(course->recipe, has_sources, marks);
    if (status == 0)
        status = marking_start(course, variant_of(plan, course), marks);
    if (status == 0)
        status = memory_add_marks(plan->uses_valgrind, marks);
    return status == 0 ? rubric_apply(plan->rubric, marks, problem) : status;
}

static int start_marks(struct submission *submission, const struct plan *plan,
                       const struct course *course, bool has_sources)
{
    struct runner *runner = &submission->runner;
    runner->timeout = runner->timeout > 0 ? runner->timeout : course->timeout;
    submission->grader = (struct grader){.runner = runner,
                                         .course = course,
                                         .variant = variant_of(plan, course),
                                         .seed = plan->seed};
    const char *home = getenv("HOME");
    const char *const secrets[] = {submission->path, runner->scratch,
                                   plan->out_folder != NULL ? plan->out_folder : "",
                                   home != NULL ? home : "", NULL};
    confinement_describe(&runner->confinement, has_sources, secrets, &submission->confinement);
    /* The rubric has been checked already. */
    struct output problem = {0};
    const int status = plan_marks(plan, course, has_sources, &submission->marks, &problem);
    output_close(&problem);
    return first_failure(status, submission->confinement.status);
}

static int run_checks(struct submission *submission, const struct plan *plan, const char *file,
                      bool hides_path)
{
    struct runner *runner = &submission->runner;
    int status = submission->grader.course->load(runner, file);
    if (status == 0 && hides_path &&
        (runner->shown_path = concatenate(FROM_CASE_FOLDER, path_name(file))) == NULL)
        status = -ENOMEM;
    if (status == 0)
        status = grader_run(&submission->grader);
    if (status == 0)
        status = marking_finish(&submission->grader, plan->fslab, &submission->marks);
    if (status == 0 && plan->uses_valgrind)
        status = memory_judge(&submission->grader, plan->fslab, &submission->marks,
                              &submission->memory_scenario);
    return status;
}

static int build_and_check(struct submission *submission, const struct plan *plan,
                           const struct sources *sources)
{
    struct runner *runner = &submission->runner;
    struct build build = {
        .runner = runner, .recipe = sources->course->recipe, .marks = &submission->marks};
    int status = build_product(&build, sources);
    if (status == 0)
        status = run_checks(submission, plan, build.product, true);
    /* It was built here, so this machine is not the reason. */
    if (status == -ENOEXEC) {
        struct output cause = {0};
        output_format(&cause, "What make builds cannot be run.\n%s\n",
                      output_string(&runner->cause));
        output_close(&runner->cause);
        runner->cause = cause;
        status = -ERR_NOT_BUILT;
    }
    if (status == 0)
        status = build_judge_other_targets(&build);
    build_free(&build);
    return status;
}

static int grade_sources(struct submission *submission, const struct plan *plan)
{
    struct sources sources = {.course = plan->courses[0]};
    int status = sources_find(&sources, &submission->runner, submission->path, plan->courses);
    if (status == 0 || status == -ERR_NOT_BUILT)
        status = first_failure(start_marks(submission, plan, sources.course, true), status);
    if (status == 0)
        status = build_and_check(submission, plan, &sources);
    output_text(&submission->origin, output_string(&sources.origin));
    submission->has_rivals = sources.has_rivals;
    sources_free(&sources);
    return status;
}

int submission_grade(struct submission *submission, const struct plan *plan)
{
    const char *path = submission->path;
    const bool has_sources = !is_built_file(plan->courses, path);
    int status = runner_open(&submission->runner);
    if (status == 0 && has_sources)
        status = grade_sources(submission, plan);
    if (status == 0 && !has_sources)
        status = start_marks(submission, plan, course_of_file(plan->courses, path), false);
    if (status == 0 && !has_sources)
        status = run_checks(submission, plan, path, plan->is_read_elsewhere);
    if (status != -ERR_NOT_BUILT)
        return status;
    return marks_block_all(&submission->marks, output_string(&submission->runner.cause),
                           has_sources ? MAIN_TARGET_CHECK : NULL);
}

void submission_free(struct submission *submission)
{
    grader_free(&submission->grader);
    marks_free(&submission->marks);
    scenario_free(&submission->memory_scenario);
    output_close(&submission->confinement);
    output_close(&submission->origin);
    runner_close(&submission->runner);
}

void submission_write_text(const struct submission *submission, const char *name,
                           struct report_style style, struct output *out)
{
    const struct grader *grader = &submission->grader;
    output_format(out, "%s: %s, ", escaped(name).text, grader->course->title);
    if (grader->variant != NULL)
        output_format(out, "%s %s, ", grader->variant, grader->course->variant_file);
    output_format(out, "seed %" PRIu64 "\n", grader->seed);
    output_bytes(out, submission->confinement.bytes, submission->confinement.length);
    if (submission->origin.length > 0)
        output_format(out, "\n%.*s", (int)submission->origin.length, submission->origin.bytes);
    if (submission->origin.length > 0 && submission->marks.obstacle.length == 0 &&
        marks_worst(&submission->marks, NULL) != NULL)
        output_text(out, "\nTo debug, go to that Makefile's folder and run make first.");
    output_text(out, "\n\n");
    marks_write_text(&submission->marks, style, out);
}

void submission_write_json(struct submission *submission, struct json *json)
{
    const struct grader *grader = &submission->grader;
    json_open(json, NULL, '{');
    json_text(json, "name", submission->path);
    if (grader->variant != NULL)
        json_text(json, grader->course->variant_file, grader->variant);
    json_text(json, "confinement", output_string(&submission->confinement));
    if (submission->origin.length > 0)
        json_text(json, "built_from", output_string(&submission->origin));
    marks_write_json(&submission->marks, json);
    json_close(json, '}');
}
