#include "lib/grade/marks.h"

#include <stdlib.h>

int marks_add_topic(struct marks *marks, const struct topic *topic)
{
    if (marks->topic_count == MOST_TOPICS)
        return -EINVAL;
    marks->topics[marks->topic_count++] = *topic;
    return 0;
}

int marks_add(struct marks *marks, const char *check, const char *rule, bool applies)
{
    for (size_t i = 0; i < marks->topic_count; i++) {
        const struct mark mark = {
            .check = check, .rule = rule, .topic = &marks->topics[i], .applies = applies};
        const size_t length = strlen(mark.topic->name);
        if (strncmp(check, mark.topic->name, length) == 0 && check[length] == '/')
            return ARRAY_PUSH(&marks->checks, mark);
    }
    return -EINVAL;
}

void marks_free(struct marks *marks)
{
    for (size_t i = 0; i < marks->checks.count; i++)
        output_close(&marks->checks.items[i].explanation);
    free(marks->checks.items);
    output_close(&marks->obstacle);
}

struct mark *marks_find(struct marks *marks, const char *check)
{
    for (size_t i = 0; i < marks->checks.count; i++) {
        if (strcmp(marks->checks.items[i].check, check) == 0)
            return &marks->checks.items[i];
    }
    return NULL;
}

void mark_block(struct mark *mark, const struct mark *blocker)
{
    mark->outcome = MARK_BLOCKED;
    mark->blocker = blocker;
    output_close(&mark->explanation);
    if (blocker != NULL)
        output_format(&mark->explanation, "Fix %s first. This check depends on it.\n",
                      blocker->check);
}

int marks_block_all(struct marks *marks, const char *reason, const char *culprit)
{
    const struct mark *failed = culprit != NULL ? marks_find(marks, culprit) : NULL;
    output_text(&marks->obstacle, reason);
    output_string(&marks->obstacle);
    for (size_t i = 0; i < marks->checks.count; i++) {
        struct mark *mark = &marks->checks.items[i];
        const bool has_failed = culprit != NULL && strcmp(mark->check, culprit) == 0;
        mark_block(mark, has_failed ? NULL : failed);
        mark->outcome = has_failed ? MARK_FAILED : MARK_BLOCKED;
        if (mark->blocker == NULL)
            output_text(&mark->explanation, reason);
    }
    return marks->obstacle.status;
}

struct tally marks_tally(const struct marks *marks, const struct topic *topic)
{
    struct tally tally = {0};
    for (size_t i = 0; i < marks->checks.count; i++) {
        const struct mark *mark = &marks->checks.items[i];
        if (mark->points > 0 && (topic == NULL || mark->topic == topic)) {
            tally.score += mark->outcome == MARK_PASSED ? mark->points : 0;
            tally.max_score += mark->points;
            tally.counts[mark->outcome]++;
        }
    }
    return tally;
}

double marks_cost(const struct marks *marks, const struct mark *failed)
{
    double cost = failed->points;
    for (size_t i = 0; i < marks->checks.count; i++)
        cost += marks->checks.items[i].blocker == failed ? marks->checks.items[i].points : 0;
    return cost;
}

const struct mark *marks_worst(const struct marks *marks, const struct topic *topic)
{
    const struct mark *worst = NULL;
    double most = 0;
    for (size_t i = 0; i < marks->checks.count; i++) {
        const struct mark *mark = &marks->checks.items[i];
        if (mark->outcome == MARK_FAILED && (topic == NULL || mark->topic == topic) &&
            marks_cost(marks, mark) > most) {
            worst = mark;
            most = marks_cost(marks, mark);
        }
    }
    return worst;
}
