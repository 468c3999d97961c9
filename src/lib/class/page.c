#include "lib/class/page.h"

#include <stdlib.h>

#include "lib/base/layout.h"
#include "lib/base/status.h"
#include "lib/grade/text.h"

enum { DECIMALS = 2, SHADES = 4, MOST_COMMON_FAILURES = 15 };

static void write_lines(const struct output *text, struct output *out)
{
    output_text(out, "<pre>");
    for (struct line_cursor cursor = {.text = text}; cursor_advance(&cursor);) {
        output_escaped(out, FOR_XML, cursor.line,
                       cursor.length - (cursor.line[cursor.length - 1] == '\n'));
        output_char(out, '\n');
    }
    output_text(out, "</pre>");
}

void page_write_failures(struct marks *marks, size_t index, struct output *list,
                         struct output *html)
{
    if (marks->obstacle.length > 0)
        write_lines(&marks->obstacle, html);
    for (size_t i = 0; i < marks->checks.count; i++) {
        const struct mark *mark = &marks->checks.items[i];
        if (mark->outcome != MARK_FAILED || marks_cost(marks, mark) <= 0)
            continue;
        output_format(list, "%s %s\n", mark->check, mark->rule);
        output_format(html,
                      "<details id=\"s%zu-%s\" data-check=\"%s\"><summary><code>%s</code> costs %s"
                      "</summary><p>",
                      index, mark->check, mark->check, mark->check,
                      decimal(marks_cost(marks, mark), DECIMALS).text);
        output_safe(html, FOR_XML, mark->rule);
        output_text(html, "</p>");
        write_lines(&mark->explanation, html);
        output_text(html, "</details>\n");
    }
}

static void write_score_cell(double score, double max_score, struct output *out)
{
    const double lost = max_score > 0 ? 1 - score / max_score : 0;
    const int shade = lost < 1e-9 ? 0 : 1 + (int)(lost * (SHADES - 1));
    output_format(out, "<td class=\"lost%d\" title=\"of %s\">%s</td>", shade,
                  decimal(max_score, DECIMALS).text, decimal(score, DECIMALS).text);
}

static void write_row(const struct roster *roster, size_t index, const struct summary *summary,
                      const struct columns *columns, struct output *out)
{
    output_format(out, "<tr><th scope=\"row\"><a href=\"#s%zu\">", index);
    output_safe(out, FOR_XML, roster_name(roster, index).text);
    output_text(out, "</a><small>");
    output_safe(out, FOR_XML, summary->reason);
    output_text(out, "</small></th>");
    if (summary->has_marks)
        write_score_cell(summary->score, summary->max_score, out);
    else
        output_text(out, "<td>no mark</td>");
    for (size_t column = 0; column < columns->count; column++) {
        const struct topic_score *topic = summary_topic(summary, columns->names[column]);
        if (topic != NULL)
            write_score_cell(topic->score, topic->max_score, out);
        else
            output_text(out, "<td></td>");
    }
    output_text(out, "</tr>\n");
}

/* For one topic, or for the whole score if `name` is NULL. */
static void write_average(const struct roster *roster, const char *name, struct output *out)
{
    struct summary summary;
    double score = 0;
    double most = 0;
    size_t count = 0;
    for (size_t i = 0; i < roster->count; i++) {
        if (!roster_summary(roster, i, &summary) || !summary.has_marks)
            continue;
        const struct topic_score total = {.score = summary.score, .max_score = summary.max_score};
        const struct topic_score *topic = name != NULL ? summary_topic(&summary, name) : &total;
        count += topic != NULL;
        score += topic != NULL ? topic->score : 0;
        most = topic != NULL && topic->max_score > most ? topic->max_score : most;
    }
    output_format(out, "<td>%s<small>of %s</small></td>",
                  decimal(count > 0 ? score / (double)count : 0, 1).text,
                  decimal(most, DECIMALS).text);
}

static void write_table(const struct roster *roster, struct output *out)
{
    const struct columns columns = roster_columns(roster);
    struct summary summary;
    output_text(out, "<h2>The class by topic</h2>\n<p>Choose a heading to sort by it, or a name to "
                     "see the failures.</p>\n<div class=\"wide\"><table id=\"class\"><thead><tr>"
                     "<th><button>name</button></th><th><button>score</button></th>");
    for (size_t column = 0; column < columns.count; column++)
        output_format(out, "<th><button>%s</button></th>", columns.names[column]);
    output_text(out, "</tr>\n<tr><th scope=\"row\">average</th>");
    write_average(roster, NULL, out);
    for (size_t column = 0; column < columns.count; column++)
        write_average(roster, columns.names[column], out);
    output_text(out, "</tr></thead><tbody>\n");
    for (size_t i = 0; i < roster->count; i++) {
        if (roster_summary(roster, i, &summary))
            write_row(roster, i, &summary, &columns, out);
    }
    output_text(out, "</tbody></table></div>\n");
}

/* There is one for each check, however large the class is. */
struct common_failure {
    char *line; /* of PART_FAILURES */
    size_t students;
};

struct common_failures {
    struct common_failure *items;
    size_t count, capacity;
};

static int count_failure(struct common_failures *common, const char *line, size_t length)
{
    for (size_t i = 0; i < common->count; i++) {
        if (strncmp(common->items[i].line, line, length) == 0 &&
            common->items[i].line[length] == '\0') {
            common->items[i].students++;
            return 0;
        }
    }
    const struct common_failure added = {strndup(line, length), 1};
    const int status = added.line != NULL ? ARRAY_PUSH(common, added) : -ENOMEM;
    if (status != 0)
        free(added.line);
    return status;
}

static int most_students_first(const void *one, const void *other)
{
    const struct common_failure *first = one;
    const struct common_failure *second = other;
    if (first->students != second->students)
        return first->students > second->students ? -1 : 1;
    return strcmp(first->line, second->line);
}

static int write_common_failures(const struct roster *roster, struct output *out)
{
    struct common_failures common = {0};
    struct summary summary;
    int status = 0;
    for (size_t i = 0; status == 0 && i < roster->count; i++) {
        struct output list = {0};
        status =
            roster_summary(roster, i, &summary) ? roster_load(roster, i, PART_FAILURES, &list) : 0;
        for (struct line_cursor cursor = {.text = &list, .ignores_space = true};
             status == 0 && cursor_advance(&cursor);)
            status = count_failure(&common, cursor.line, cursor.length);
        output_close(&list);
    }
    if (common.count > 0) {
        qsort(common.items, common.count, sizeof *common.items, most_students_first);
        output_text(out, "<h2>The checks that most students failed</h2>\n");
    }
    for (size_t i = 0; i < common.count; i++) {
        const char *line = common.items[i].line;
        const int length = (int)strcspn(line, " ");
        if (i < MOST_COMMON_FAILURES) {
            output_format(out,
                          "<details data-common=\"%.*s\"><summary><b>%zu</b> <code>%.*s</code>",
                          length, line, common.items[i].students, length, line);
            output_safe(out, FOR_XML, line + length);
            output_text(out, "</summary><ul></ul></details>\n");
        }
        free(common.items[i].line);
    }
    free(common.items);
    return status;
}

static int write_student(const struct roster *roster, size_t index, const struct summary *summary,
                         struct output *out)
{
    struct output failures = {0};
    output_format(out, "<section id=\"s%zu\"><h3>", index);
    output_safe(out, FOR_XML, roster_name(roster, index).text);
    output_text(out, "</h3><p>");
    if (summary->has_marks)
        output_format(out, "Score: %s / %s. <small>", decimal(summary->score, DECIMALS).text,
                      decimal(summary->max_score, DECIMALS).text);
    else
        output_text(out, "It has no mark, because fslab could not grade it. <small>");
    output_safe(out, FOR_XML, summary->has_marks ? summary->confinement : summary->reason);
    const int status = roster_load(roster, index, PART_HTML, &failures);
    output_format(out, "</small></p>\n%s</section>\n", output_string(&failures));
    output_close(&failures);
    return status;
}

int page_write(const struct roster *roster, struct output *out)
{
    struct summary summary;
    size_t done = 0;
    for (size_t i = 0; i < roster->count; i++)
        done += roster_summary(roster, i, &summary);
    output_format(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<title>Marks</title>\n<style>\n%s</style></head><body>\n<h1>Marks of %zu %s</h1>\n",
        (const char *)class_page_css, done, done == 1 ? "submission" : "submissions");
    if (done < roster->count)
        output_format(out, "<p><b>The run was interrupted. Not graded: %zu more.</b></p>\n",
                      roster->count - done);
    int status = write_common_failures(roster, out);
    write_table(roster, out);
    output_text(out, "<h2>Each submission</h2>\n");
    for (size_t i = 0; status == 0 && i < roster->count; i++)
        status = roster_summary(roster, i, &summary) ? write_student(roster, i, &summary, out) : 0;
    output_format(out, "<script>\n%s</script></body></html>\n", (const char *)class_page_js);
    return first_failure(status, out->status);
}
