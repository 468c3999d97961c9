#include "lib/grade/marks_report.h"

enum { TEXT_DECIMALS = 2, JSON_DECIMALS = 6, LEAST_NAME_WIDTH = 8 };

static const char *const outcome_names[] = {"passed", "failed", "blocked"};

static void write_coloured(const char *text, enum mark_outcome outcome, struct report_style style,
                           struct output *out)
{
    static const char *const colours[] = {"\033[32m", "\033[1;31m", "\033[33m"};
    output_format(out, "%s%s%s", style.colour ? colours[outcome] : "", text,
                  style.colour ? "\033[0m" : "");
}

static void write_failure(const struct mark *mark, struct report_style style, struct output *out)
{
    write_coloured("FAILED", MARK_FAILED, style, out);
    output_format(out, " %s\n", mark->check);
    output_wrapped(out, "  Rule: ", mark->rule, REPORT_WIDTH);
    output_indented(out, "  ", mark->explanation.bytes, mark->explanation.length);
    output_char(out, '\n');
}

static void write_failures(const struct marks *marks, struct report_style style, struct output *out)
{
    const struct mark *first = marks_worst(marks, NULL);
    if (first != NULL)
        write_failure(first, style, out);
    for (size_t i = 0; i < marks->checks.count; i++) {
        const struct mark *mark = &marks->checks.items[i];
        if (mark != first && mark->outcome == MARK_FAILED && marks_cost(marks, mark) > 0 &&
            (style.verbose || mark == marks_worst(marks, mark->topic)))
            write_failure(mark, style, out);
    }
}

static void write_blocked_checks(const struct marks *marks, struct report_style style,
                                 struct output *out)
{
    for (size_t i = 0; i < marks->checks.count; i++) {
        const struct mark *mark = &marks->checks.items[i];
        if (mark->outcome == MARK_BLOCKED && mark->points > 0) {
            write_coloured("BLOCKED", MARK_BLOCKED, style, out);
            output_format(out, " %s: fix %s first\n", mark->check, mark->blocker->check);
        }
    }
    output_text(out, marks_tally(marks, NULL).counts[MARK_BLOCKED] > 0 ? "\n" : "");
}

static const struct mark *first_blocker(const struct marks *marks, const struct topic *topic)
{
    const struct mark *mark = marks->checks.items;
    while (mark->topic != topic || mark->outcome != MARK_BLOCKED || mark->points <= 0)
        mark++;
    return mark->blocker;
}

static int name_width(const struct marks *marks)
{
    size_t width = LEAST_NAME_WIDTH;
    for (size_t i = 0; i < marks->topic_count; i++)
        width = strlen(marks->topics[i].name) > width ? strlen(marks->topics[i].name) : width;
    return (int)width;
}

static void write_topic(const struct marks *marks, const struct topic *topic,
                        struct report_style style, struct output *out)
{
    const struct tally tally = marks_tally(marks, topic);
    const size_t *counts = tally.counts;
    if (tally.max_score <= 0)
        return;
    output_format(out, "  %-*s %5s / %-5s ", name_width(marks), topic->name,
                  decimal(tally.score, TEXT_DECIMALS).text,
                  decimal(tally.max_score, TEXT_DECIMALS).text);
    const char *separator = "";
    for (enum mark_outcome outcome = MARK_PASSED; outcome <= MARK_BLOCKED; outcome++) {
        if (counts[outcome] > 0) {
            output_format(out, "%s%zu ", separator, counts[outcome]);
            write_coloured(outcome_names[outcome], outcome, style, out);
            separator = ", ";
        }
    }
    if (counts[MARK_BLOCKED] > 0 && counts[MARK_FAILED] == 0)
        output_format(out, " (fix %s first)", first_blocker(marks, topic)->check);
    output_char(out, '\n');
}

void marks_write_text(const struct marks *marks, struct report_style style, struct output *out)
{
    const struct tally tally = marks_tally(marks, NULL);
    const struct mark *first = marks_worst(marks, NULL);
    if (marks->obstacle.length > 0) {
        output_bytes(out, marks->obstacle.bytes, marks->obstacle.length);
        output_format(out, "Score: 0 / %s. No check could be run.\n",
                      decimal(tally.max_score, TEXT_DECIMALS).text);
        return;
    }
    write_failures(marks, style, out);
    if (style.verbose)
        write_blocked_checks(marks, style, out);
    for (size_t i = 0; i < marks->topic_count; i++)
        write_topic(marks, &marks->topics[i], style, out);
    output_format(out, "Score: %s / %s. ", decimal(tally.score, TEXT_DECIMALS).text,
                  decimal(tally.max_score, TEXT_DECIMALS).text);
    if (first == NULL) {
        output_format(out, "All %zu checks passed.\n", tally.counts[MARK_PASSED]);
        return;
    }
    output_text(out, "Fix ");
    write_coloured(first->check, MARK_FAILED, style, out);
    output_text(out, " first.\n");
    if (tally.counts[MARK_BLOCKED] > 0)
        output_text(
            out, "A blocked check earns nothing until the failed check that it needs is fixed.\n");
    if (!style.verbose && !style.has_no_options &&
        tally.counts[MARK_FAILED] + tally.counts[MARK_BLOCKED] > 1)
        output_text(out, "Add -v to see every check that did not pass.\n");
}

static void write_scores(double score, double max_score, struct json *json)
{
    json_decimal(json, "score", decimal(score, JSON_DECIMALS));
    json_decimal(json, "max_score", decimal(max_score, JSON_DECIMALS));
}

static void write_check(struct mark *mark, struct json *json)
{
    json_open(json, NULL, '{');
    json_text(json, "check", mark->check);
    json_text(json, "topic", mark->topic->name);
    json_text(json, "outcome", outcome_names[mark->outcome]);
    write_scores(mark->outcome == MARK_PASSED ? mark->points : 0, mark->points, json);
    json_text(json, "rule", mark->rule);
    if (mark->blocker != NULL)
        json_text(json, "blocked_by", mark->blocker->check);
    if (mark->outcome != MARK_PASSED)
        json_text(json, "explanation", output_string(&mark->explanation));
    json_close(json, '}');
}

void marks_write_json(struct marks *marks, struct json *json)
{
    const struct tally total = marks_tally(marks, NULL);
    json_text(json, "course", marks->course);
    write_scores(total.score, total.max_score, json);
    if (marks->obstacle.length > 0)
        json_text(json, "reason", output_string(&marks->obstacle));
    json_open(json, "topics", '[');
    for (size_t i = 0; i < marks->topic_count; i++) {
        const struct tally tally = marks_tally(marks, &marks->topics[i]);
        if (tally.max_score > 0) {
            json_open(json, NULL, '{');
            json_text(json, "topic", marks->topics[i].name);
            write_scores(tally.score, tally.max_score, json);
            json_close(json, '}');
        }
    }
    json_close(json, ']');
    json_open(json, "checks", '[');
    for (size_t i = 0; i < marks->checks.count; i++) {
        if (marks->checks.items[i].points > 0)
            write_check(&marks->checks.items[i], json);
    }
    json_close(json, ']');
}
