#include "lib/grade/check.h"

#include <stdlib.h>

enum { LETTERS = 26 };

const struct check *check_at(const struct course *course, size_t index)
{
    for (const struct check *const *table = course->check_tables; *table != NULL; table++) {
        for (const struct check *check = *table; check->name != NULL; check++) {
            if (index-- == 0)
                return check;
        }
    }
    return NULL;
}

const struct check *check_named(const struct course *course, const char *name)
{
    const struct check *check;
    for (size_t i = 0; (check = check_at(course, i)) != NULL && strcmp(check->name, name) != 0;)
        i++;
    return check;
}

bool check_is_in_topic(const struct check *check, const char *topic)
{
    const size_t length = strlen(topic);
    return strncmp(check->name, topic, length) == 0 && check->name[length] == '/';
}

const struct topic *topic_of_check(const struct course *course, const struct check *check)
{
    size_t index = course->topic_count - 1;
    while (index > 0 && !check_is_in_topic(check, course->topics[index].name))
        index--;
    return &course->topics[index];
}

const struct check *first_basic_check(const struct course *course, const struct topic *topic)
{
    for (const struct check *const *table = course->check_tables; *table != NULL; table++) {
        for (const struct check *check = *table; check->name != NULL; check++) {
            if ((check->flags & BASIC) && check_is_in_topic(check, topic->name))
                return check;
        }
    }
    return NULL;
}

bool check_leans_on(const struct check *check, const struct check *other)
{
    const size_t length = strlen(other->name);
    for (const char *at = check->leans_on; at != NULL && (at = strstr(at, other->name)) != NULL;
         at += length) {
        if (at[length] == ' ' || at[length] == '\0')
            return true;
    }
    return false;
}

unsigned check_script_count(const struct check *check)
{
    unsigned count = 1;
    for (const char *at = check->script; *at != '\0'; at++)
        count += *at == '|';
    return count;
}

const char *check_script(const struct check *check, unsigned way)
{
    const char *script = check->script;
    for (unsigned skipped = 0; skipped < way; skipped++)
        script += strcspn(script, "|") + 1;
    return script;
}

static char random_letter(struct choices *choices)
{
    return (char)('a' + random_below(&choices->random, LETTERS));
}

struct choices choices_from_seed(uint64_t seed)
{
    struct choices choices = {.random = {seed}};
    const unsigned shift = random_below(&choices.random, LETTERS);
    for (unsigned i = 0; i < NAME_CHOICES; i++) {
        choices.names[i][0] = (char)('a' + (i + shift) % LETTERS);
        choices.names[i][1] = "aiy"[random_below(&choices.random, 3)];
        choices.names[i][2] = random_letter(&choices);
    }
    choices.n = random_between(&choices.random, 2, 9);
    choices.m = random_between(&choices.random, 2, 9);
    return choices;
}

/* `sum` ends at a }. */
static long add_up(const char *sum, const struct choices *choices)
{
    long total = 0;
    while (*sum != '}') {
        const long sign = *sum == '-' ? -1 : 1;
        sum += *sum == '-' || *sum == '+';
        char *end;
        long term = strtol(sum, &end, 10);
        term = end > sum ? term : 1;
        sum = end;
        if (*sum == 'n' || *sum == 'm')
            term *= *sum++ == 'n' ? choices->n : choices->m;
        total += sign * term;
    }
    return total;
}

static void add_letters(struct choices *choices, long count, bool with_spaces, struct output *out)
{
    for (long i = 0; i < count; i++) {
        const bool is_space = with_spaces && i % 7 == 6 && i + 1 < count;
        output_char(out, (char)(is_space ? ' ' : random_letter(choices)));
    }
}

void choices_expand(struct choices *choices, const char *text, size_t length, struct output *out)
{
    for (const char *end = text + length; text < end; text++) {
        if (*text == '$') {
            output_text(out, choices->names[*++text - 'a']);
        } else if (*text != '{') {
            output_char(out, *text);
        } else {
            if (text[1] == 'w' || text[1] == 't')
                add_letters(choices, add_up(text + strlen("{word "), choices), text[1] == 't', out);
            else
                output_number(out, add_up(text + 1, choices), 0);
            text = strchr(text, '}');
        }
    }
}
