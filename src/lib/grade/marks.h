/* The marks of one submission: its checks, what each is worth, and how each ended. A check is named
 * "topic/what". rubric.h sets the points, and marks_report.h prints the result. */
#ifndef FSLAB_LIB_GRADE_MARKS_H
#define FSLAB_LIB_GRADE_MARKS_H

#include "lib/base/array.h"
#include "lib/base/output.h"

struct topic {
    const char *name;
    double points; /* without a rubric */
};

/* A blocked check earns nothing, but its failure is only the result of another check's failure. */
enum mark_outcome { MARK_PASSED, MARK_FAILED, MARK_BLOCKED };

struct mark {
    const char *check, *rule;
    const struct topic *topic;
    bool applies;  /* if not, it is for another variant. A rubric may still name it. */
    double points; /* 0 leaves it out of the report */

    enum mark_outcome outcome;
    const struct mark
        *blocker; /* for MARK_BLOCKED: the failed check to fix first, if there is one */
    struct output explanation; /* unless it passed: whole lines, safe for a terminal */
};

enum { MOST_TOPICS = 16 };

/* The caller sets the first field, and zeroes the rest. Its marks point into it, so it cannot move.
 */
struct marks {
    const char *course;
    struct topic topics[MOST_TOPICS];
    size_t topic_count;
    ARRAY(struct mark) checks;
    struct output obstacle; /* if nothing could be run: why, in whole lines */
};

/* The totals of the checks that have points. */
struct tally {
    double score, max_score;
    size_t counts[MARK_BLOCKED + 1]; /* by outcome */
};

int marks_add_topic(struct marks *marks, const struct topic *topic);
/* The strings are not copied. Returns -EINVAL if `check` does not start with a topic's name. */
int marks_add(struct marks *marks, const char *check, const char *rule, bool applies);
void marks_free(struct marks *marks);
/* Returns NULL if there is no check of that name. */
struct mark *marks_find(struct marks *marks, const char *check);
void mark_block(struct mark *mark, const struct mark *blocker);
/* Blocks every check, because there is no program to run. `reason` is whole lines. The check named
 * `culprit`, unless that is NULL, fails instead. */
int marks_block_all(struct marks *marks, const char *reason, const char *culprit);

/* For one topic, or for all if `topic` is NULL. */
struct tally marks_tally(const struct marks *marks, const struct topic *topic);
/* The points that are lost to this failed check: its own, and those of the checks that it blocks.
 */
double marks_cost(const struct marks *marks, const struct mark *failed);
/* The failed check with the highest cost in the topic, or in all if `topic` is NULL. Returns NULL
 * if no failure costs anything. */
const struct mark *marks_worst(const struct marks *marks, const struct topic *topic);

#endif
