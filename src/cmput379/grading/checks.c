#include "cmput379/grading/checks.h"

#include "cmput379/simulator/parser.h"

/* Except for parse, these are the points of the course's 2019 rubric. */
const struct topic check_topics[TOPIC_COUNT] = {
    {"parse", 10}, {"mount", 20}, {"create", 10}, {"delete", 10}, {"read", 4}, {"write", 4},
    {"buffer", 2}, {"ls", 4},     {"resize", 10}, {"defrag", 4},  {"cd", 2},
};

/* The command of each topic, in the same order. */
static const char topic_letters[] = "?MCDRWBLEOY";

const struct topic *topic_of_line(const char *line, const struct edition *edition)
{
    struct parser parser = {0};
    parser_feed(&parser, (const uint8_t *)line, strlen(line));
    if (parser_finish(&parser, edition) != LINE_VALID)
        return &check_topics[0];
    return &check_topics[strchr(topic_letters, parser.command.letter) - topic_letters];
}
