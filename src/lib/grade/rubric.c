#include "lib/grade/rubric.h"

#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/spelling.h"
#include "lib/base/status.h"
#include "lib/grade/text.h"

enum { MOST_POINTS = 1000000 };

/* What the rubric says about one topic or one check. */
struct entry {
    const char *name;
    size_t line; /* 0 if the rubric does not name it */
    double points;
};

/* The topics come first, and then the checks, in the order of `marks`. */
struct entries {
    struct entry *items;
    size_t count;
};

static bool parse_points(const char *word, double *points)
{
    char *rest;
    *points = strtod(word, &rest);
    return word[strspn(word, "0123456789.")] == '\0' && *rest == '\0' && *points <= MOST_POINTS;
}

/* `line` has no comment. Returns false after it has written the problem. */
static bool read_line(char *line, size_t number, struct entries *entries, struct output *problem)
{
    static const char spaces[] = " \t\r\n";
    char *rest = NULL;
    const char *name = strtok_r(line, spaces, &rest);
    if (name == NULL)
        return true;
    const char *points = strtok_r(NULL, spaces, &rest);
    struct entry *nearest = &entries->items[0];
    for (struct entry *entry = nearest; entry < entries->items + entries->count; entry++)
        nearest = nearer_word(name, nearest->name, entry->name) == entry->name ? entry : nearest;

    if (strcmp(nearest->name, name) != 0)
        output_format(problem, "line %zu: there is no topic or check '%s'; did you mean '%s'?",
                      number, escaped(name).text, nearest->name);
    else if (nearest->line != 0)
        output_format(problem, "line %zu: '%s' already has points, on line %zu", number, name,
                      nearest->line);
    else if (points == NULL || strtok_r(NULL, spaces, &rest) != NULL)
        output_format(problem, "line %zu: write a name and one number, such as '%s 2.5'", number,
                      name);
    else if (!parse_points(points, &nearest->points))
        output_format(problem, "line %zu: '%s' is not a number of points from 0 to %d", number,
                      escaped(points).text, MOST_POINTS);
    nearest->line = number;
    return problem->length == 0;
}

static int read_lines(const struct output *rubric, struct entries *entries, struct output *problem)
{
    if (holds_byte(rubric, '\0')) {
        output_text(problem, "it is not a text file");
        return -EINVAL;
    }
    int status = 0;
    for (struct line_cursor cursor = {.text = rubric}; status == 0 && cursor_advance(&cursor);) {
        char *line = strndup(cursor.line, cursor.length);
        if (line == NULL)
            return -ENOMEM;
        line[strcspn(line, "#")] = '\0';
        status = read_line(line, cursor.number, entries, problem) ? problem->status : -EINVAL;
        free(line);
    }
    return status;
}

static void share_points(struct marks *marks, size_t topic_index, const struct entries *entries)
{
    const struct topic *topic = &marks->topics[topic_index];
    const struct entry *of_topic = &entries->items[topic_index];
    const struct entry *of_checks = &entries->items[marks->topic_count];
    double left = of_topic->line != 0 ? of_topic->points : topic->points;
    unsigned sharers = 0;
    for (size_t i = 0; i < marks->checks.count; i++) {
        const struct mark *mark = &marks->checks.items[i];
        if (mark->topic == topic && mark->applies && of_topic->line != 0 && of_checks[i].line != 0)
            left -= of_checks[i].points;
        else if (mark->topic == topic && mark->applies)
            sharers++;
    }
    const double share = left > 0 && sharers > 0 ? left / sharers : 0;
    for (size_t i = 0; i < marks->checks.count; i++) {
        struct mark *mark = &marks->checks.items[i];
        if (mark->topic == topic && mark->applies)
            mark->points = of_checks[i].line != 0 ? of_checks[i].points : share;
    }
}

int rubric_apply(const struct output *rubric, struct marks *marks, struct output *problem)
{
    struct entries entries = {.count = marks->topic_count + marks->checks.count};
    entries.items = calloc(entries.count, sizeof *entries.items);
    if (entries.items == NULL)
        return -ENOMEM;
    for (size_t i = 0; i < entries.count; i++)
        entries.items[i].name = i < marks->topic_count
                                    ? marks->topics[i].name
                                    : marks->checks.items[i - marks->topic_count].check;
    int status = read_lines(rubric, &entries, problem);
    for (size_t i = 0; status == 0 && i < marks->topic_count; i++)
        share_points(marks, i, &entries);
    if (status == 0 && marks_tally(marks, NULL).max_score <= 0) {
        output_text(problem, "it leaves out every check");
        status = -EINVAL;
    }
    free(entries.items);
    return status;
}
