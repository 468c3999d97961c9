/* A check tries one rule of a handout, on a small disk that we prepare. Each course has tables of
 * checks, and a notation of its own for their disks and scripts. In any of these notations, the
 * seed decides the following:
 *
 *   $a ... $z     a name of three letters. `$axy` has five.
 *   {n} {2m+1}    a sum of numbers and multiples of n and m, which are from 2 to 9
 *   {word 58}     a word of that many letters. {text 1024} has spaces too.
 *
 * A script is lines with ; between them. Several scripts, with | between them, are ways to try the
 * same rule, and one of them must pass. */
#ifndef FSLAB_LIB_GRADE_CHECK_H
#define FSLAB_LIB_GRADE_CHECK_H

#include "lib/base/random.h"
#include "lib/grade/course.h"
#include "lib/grade/marks.h"

enum check_flag {
    /* Every other script starts as this one does, so it runs before all others. */
    RUNS_FIRST = 1 << 0,
    /* It only asks whether the topic's command does anything. If all such checks of a topic fail,
     * its other checks prove nothing, even those that pass. */
    BASIC = 1 << 1,
    /* The handout allows several results, and a saved case would accept only ours. */
    SEVERAL_RIGHT_RESULTS = 1 << 2,
    FIRST_COURSE_FLAG = 1 << 3
};

struct check {
    const char *name; /* "topic/what". Rubrics and scripts depend on it, so it never changes. */
    const char *rule;
    const char *disks;
    const char *script;
    unsigned aspects; /* as in a trial */
    unsigned flags;
    /* Names of other checks, with spaces between them. If one of those fails, a failure of this
     * check is only its consequence. The BASIC checks of the script's commands count as named. */
    const char *leans_on;
};

#define CHECK(title, sentence, start, lines, ...)                                 \
    {                                                                             \
        .name = (title), .rule = (sentence), .disks = (start), .script = (lines), \
        .aspects = __VA_ARGS__                                                    \
    }

/* The course's checks of all variants, from 0 until it returns NULL. */
const struct check *check_at(const struct course *course, size_t index);
/* Returns NULL if there is none of that name. */
const struct check *check_named(const struct course *course, const char *name);
bool check_is_in_topic(const struct check *check, const char *topic);
const struct topic *topic_of_check(const struct course *course, const struct check *check);
/* Returns NULL if the topic has no BASIC check. */
const struct check *first_basic_check(const struct course *course, const struct topic *topic);
bool check_leans_on(const struct check *check, const struct check *other);

unsigned check_script_count(const struct check *check);
/* The start of one of the check's scripts. It ends at a | or at the NUL. */
const char *check_script(const struct check *check, unsigned way);

enum { NAME_CHOICES = 26, CHOSEN_NAME_LETTERS = 3 };

/* What the seed decides. */
struct choices {
    struct random random;
    char names[NAME_CHOICES][CHOSEN_NAME_LETTERS + 1];
    unsigned n, m;
};

/* The names differ in their first two letters, and none is `new` or `out`. */
struct choices choices_from_seed(uint64_t seed);
/* Adds `text` to `out`, with each $ and { } replaced. */
void choices_expand(struct choices *choices, const char *text, size_t length, struct output *out);

#endif
