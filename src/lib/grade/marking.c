#include "lib/grade/marking.h"

#include <inttypes.h>
#include <stdio.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"

int marking_start(const struct course *course, const char *variant, struct marks *marks)
{
    int status = 0;
    for (size_t i = 0; status == 0 && i < course->topic_count; i++)
        status = marks_add_topic(marks, &course->topics[i]);
    const struct check *check;
    for (size_t i = 0; status == 0 && (check = check_at(course, i)) != NULL; i++)
        status = marks_add(marks, check->name, check->rule, course->count_ways(check, variant) > 0);
    return status;
}

void marking_write_rerun(const struct grader *grader, const char *fslab, const struct check *check,
                         unsigned number, struct output *out)
{
    char folder[32];
    snprintf(folder, sizeof folder, "debug/case-%03u", number + 1);
    output_text(out, "To debug it, write the case into a folder, and then run it:\n  ");
    output_shell_word(out, fslab);
    if (check != NULL)
        output_format(out, " gen --check %s", check->name);
    else
        output_format(out, " gen --count %u", number + 1);
    output_format(out, " --seed %" PRIu64, grader->seed);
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
        struct mark *mark = marks_find(marks, result->check->name);
        struct output *out = &mark->explanation;
        mark->outcome = result->passed ? MARK_PASSED : MARK_FAILED;
        if (result->blocker != NULL) {
            mark_block(mark, marks_find(marks, result->blocker->check->name));
        } else if (!result->passed) {
            status = grader->course->explain_scenario(&result->trial.scenario, out);
            grader->course->explain_result(&result->trial, grader, out);
            if (result->trial.outcome != WRONG || grader->course->debugs_every_failure)
                marking_write_rerun(grader, fslab, result->check, result->way, out);
        }
        status = first_failure(status, out->status);
    }
    return status;
}
