#include "lib/grade/marking.h"

#include <inttypes.h>
#include <stdio.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"

int marking_start(const struct course *course, const char *variant, struct marks *marks)
{
    *marks = (struct marks){.course = course->format->name,
                            .topics = course->topics,
                            .topic_count = course->topic_count};
    int status = 0;
    const struct check *check;
    for (size_t i = 0; status == 0 && (check = check_at(course, i)) != NULL; i++)
        status = marks_add(marks, check->name, check->rule, course->count_ways(check, variant) > 0);
    return status;
}

static struct mark *mark_of(struct marks *marks, const struct check_result *result)
{
    struct mark *mark = marks->checks.items;
    while (mark->check != result->check->name)
        mark++;
    return mark;
}

static void write_rerun(const struct grader *grader, const struct check_result *result,
                        const char *fslab, struct output *out)
{
    char folder[32];
    snprintf(folder, sizeof folder, "debug/case-%03u", result->way + 1);
    output_text(out, "To debug it, write the case into a folder, and then run it:\n  ");
    output_shell_word(out, fslab);
    output_format(out, " gen --check %s --seed %" PRIu64, result->check->name, grader->seed);
    if (grader->variant != NULL)
        output_format(out, " --%s %s", grader->course->variant_file, grader->variant);
    else
        output_format(out, " --course %s", grader->course->format->name);
    output_text(out, " --out debug\n");
    grader->course->explain_debugging(grader, folder, out);
}

int marking_finish(const struct grader *grader, const char *fslab, struct marks *marks)
{
    int status = 0;
    for (size_t i = 0; status == 0 && i < grader->results.count; i++) {
        const struct check_result *result = &grader->results.items[i];
        struct mark *mark = mark_of(marks, result);
        struct output *out = &mark->explanation;
        mark->outcome = result->passed            ? MARK_PASSED
                        : result->blocker != NULL ? MARK_BLOCKED
                                                  : MARK_FAILED;
        if (mark->outcome == MARK_BLOCKED) {
            mark->blocker = mark_of(marks, result->blocker);
            output_format(out, "Fix %s first. This check depends on it.\n", mark->blocker->check);
        } else if (mark->outcome == MARK_FAILED) {
            status = grader->course->explain_scenario(&result->trial.scenario, out);
            grader->course->explain_result(&result->trial, grader, out);
            if (result->trial.outcome != WRONG || grader->course->debugs_every_failure)
                write_rerun(grader, result, fslab, out);
        }
        status = first_failure(status, out->status);
    }
    return status;
}
