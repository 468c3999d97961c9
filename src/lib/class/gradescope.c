#include "lib/class/gradescope.h"

#include "lib/base/status.h"

enum { DECIMALS = 6 };

/* Without the format, Gradescope would show the student's output as HTML. */
static void write_output(struct output *text, struct json *json)
{
    json_text(json, "output", output_string(text));
    json_text(json, "output_format", "text");
    json->out->status = first_failure(json->out->status, output_close(text));
}

static void write_test(struct mark *mark, struct json *json)
{
    const bool has_passed = mark->outcome == MARK_PASSED;
    struct output text = {0};
    output_format(&text, "%s\n%s", mark->rule, output_string(&mark->explanation));
    json_open(json, NULL, '{');
    json_text(json, "name", mark->check);
    json_decimal(json, "score", decimal(has_passed ? mark->points : 0, DECIMALS));
    json_decimal(json, "max_score", decimal(mark->points, DECIMALS));
    json_text(json, "status", has_passed ? "passed" : "failed");
    write_output(&text, json);
    json_close(json, '}');
}

void gradescope_write(struct submission *submission, struct output *out)
{
    struct marks *marks = &submission->marks;
    struct json json = {.out = out};
    struct output report = {0};
    submission_write_text(submission, "Your submission",
                          (struct report_style){.has_no_options = true}, &report);
    json_open(&json, NULL, '{');
    json_decimal(&json, "score", decimal(marks_tally(marks, NULL).score, DECIMALS));
    write_output(&report, &json);
    json_open(&json, "tests", '[');
    for (size_t i = 0; i < marks->checks.count; i++) {
        if (marks->checks.items[i].points > 0)
            write_test(&marks->checks.items[i], &json);
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

void gradescope_write_trouble(const char *message, struct output *out)
{
    struct json json = {.out = out};
    struct output text = {0};
    output_format(&text,
                  "The grader could not do its work, so this score is not your mark. Please "
                  "tell your instructor.\n%s\n",
                  message);
    json_open(&json, NULL, '{');
    json_number(&json, "score", 0);
    write_output(&text, &json);
    json_open(&json, "tests", '[');
    json_close(&json, ']');
    json_close(&json, '}');
}
