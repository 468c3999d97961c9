#include "fslab/grade_one.h"

#include <unistd.h>

#include "fslab/grading.h"
#include "lib/class/gradescope.h"
#include "lib/class/page.h"
#include "lib/class/results.h"
#include "lib/cli/save.h"
#include "lib/grade/signals.h"

/* Closes `text`. */
static int store_part(const struct grading *grading, size_t index, enum part part,
                      struct output *text)
{
    const int status =
        roster_store(&grading->roster, index, part, output_string(text), text->length);
    return first_failure(output_close(text), status);
}

int store_trouble(const struct grading *grading, size_t index, const char *message)
{
    const struct call *call = grading->call;
    const struct summary summary = summary_of_trouble(message);
    console_error(call->console, "%s", message);
    if (has_option(call, OPT_GRADESCOPE)) {
        const char *path = option_value(call, OPT_GRADESCOPE);
        struct output results = {0};
        gradescope_write_trouble(message, &results);
        console_report_failure(call->console, path, save_output(&results, path, NULL));
    }
    return roster_store(&grading->roster, index, PART_SUMMARY, &summary, sizeof summary);
}

static int store_report(const struct grading *grading, size_t index, struct submission *submission)
{
    const struct call *call = grading->call;
    const struct report_style style = {.verbose = has_option(call, OPT_VERBOSE),
                                       .colour = wants_colour()};
    struct output report = {0};
    /* The object goes inside the parent's document, so it must not end a document itself. */
    if (call->json != NULL)
        submission_write_json(submission, &(struct json){.out = &report, .depth = 1});
    else if (grading->plan.out_folder == NULL)
        submission_write_text(submission, submission->path, style, &report);
    return store_part(grading, index, PART_REPORT, &report);
}

static int store_class_parts(const struct grading *grading, size_t index,
                             struct submission *submission)
{
    struct output list = {0};
    struct output html = {0};
    page_write_failures(&submission->marks, index, &list, &html);
    const int status = first_failure(store_part(grading, index, PART_FAILURES, &list),
                                     store_part(grading, index, PART_HTML, &html));
    submission->runner.culprit = status == 0 ? grading->student_folder : submission->runner.culprit;
    return status == 0 ? results_write_student(grading->student_folder, submission,
                                               roster_name(&grading->roster, index).text)
                       : status;
}

static int store_marks(const struct grading *grading, size_t index, struct submission *submission)
{
    const char *gradescope = option_value(grading->call, OPT_GRADESCOPE);
    const struct summary summary =
        summary_of_marks(&submission->marks, output_string(&submission->confinement),
                         submission->has_rivals ? output_string(&submission->origin) : "");
    output_close(&submission->runner.cause);
    submission->runner.culprit = "$TMPDIR";
    int status = store_report(grading, index, submission);
    if (status == 0 && grading->plan.out_folder != NULL)
        status = store_class_parts(grading, index, submission);
    if (status == 0 && gradescope != NULL) {
        struct output results = {0};
        gradescope_write(submission, &results);
        submission->runner.culprit = gradescope;
        status = save_output(&results, gradescope, NULL);
    }
    return status == 0
               ? roster_store(&grading->roster, index, PART_SUMMARY, &summary, sizeof summary)
               : status;
}

void grade_one(const struct grading *grading, size_t index)
{
    const struct call *call = grading->call;
    struct submission submission = {.path = grading->roster.paths[index],
                                    .runner = grading->runner};
    if (grading->roster.count == 1)
        grading_show_progress(call, &submission.runner);
    int status = submission_grade(&submission, &grading->plan);
    grading_hide_progress(call, &submission.runner);
    if (status == 0) {
        grading_warn_of_path(call, submission.path, &submission.runner);
        if (submission.marks.obstacle.length == 0 && grader_sees_other_course(&submission.grader))
            grading_report_other_course(call, submission.path);
        status = store_marks(grading, index, &submission);
    }
    if (status != 0 && !signals_interrupted()) {
        struct output message = {0};
        runner_describe_failure(&submission.runner, submission.path, status, &message);
        store_trouble(grading, index, output_string(&message));
        output_close(&message);
    }
    if (status != 0 && grading->student_folder != NULL)
        rmdir(grading->student_folder);
    submission_free(&submission);
    console_flush(call->console);
}
