#include "cmput379/grading/checks.h"

#include "cmput379/simulator/parser.h"

/* Except for parse, these are the points of the course's 2019 rubric. */
const struct topic check_topics[TOPIC_COUNT] = {
    {"parse", 10}, {"mount", 20}, {"create", 10}, {"delete", 10}, {"read", 4}, {"write", 4},
    {"buffer", 2}, {"ls", 4},     {"resize", 10}, {"defrag", 4},  {"cd", 2},
};

/* The command of each topic, in the same order. */
static const char topic_letters[] = "?MCDRWBLEOY";

bool check_is_in_topic(const struct check *check, const char *topic)
{
    const size_t length = strlen(topic);
    return strncmp(check->name, topic, length) == 0 && check->name[length] == '/';
}

const struct topic *topic_of_check(const struct check *check)
{
    size_t index = TOPIC_COUNT - 1;
    while (index > 0 && !check_is_in_topic(check, check_topics[index].name))
        index--;
    return &check_topics[index];
}

const struct topic *topic_of_line(const char *line, const struct edition *edition)
{
    struct parser parser = {0};
    parser_feed(&parser, (const uint8_t *)line, strlen(line));
    if (parser_finish(&parser, edition) != LINE_VALID)
        return &check_topics[0];
    return &check_topics[strchr(topic_letters, parser.command.letter) - topic_letters];
}

const struct check *check_at(size_t index)
{
    static const struct check *const tables[] = {parse_checks, mount_checks, command_checks};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const struct check *check = tables[i]; check->name != NULL; check++) {
            if (index-- == 0)
                return check;
        }
    }
    return NULL;
}

const struct check *check_named(const char *name)
{
    const struct check *check;
    for (size_t i = 0; (check = check_at(i)) != NULL && strcmp(check->name, name) != 0;)
        i++;
    return check;
}

bool check_is_in_edition(const struct check *check, const struct edition *edition)
{
    if (check->flags & ONLY_2025)
        return !edition->has_resize;
    const bool uses_e =
        strncmp(check->script, "E ", 2) == 0 || strstr(check->script, ";E ") != NULL;
    return edition->has_resize || !uses_e || (check->flags & E_IS_OPTIONAL);
}
