#include "cmput379/grading/printed.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/base/status.h"

/* No check prints this many. The limit keeps a program that floods its output cheap to judge. */
enum { MOST_LINES = 5000, MOST_DIGITS = 9 };

bool line_contains(const struct printed_line *line, const char *words)
{
    const size_t length = strlen(words);
    for (size_t at = 0; at + length <= line->length; at++) {
        if (strncasecmp(line->text + at, words, length) == 0)
            return true;
    }
    return false;
}

/* Only the handout's own words decide the kind. A guess could blame a misworded message for being
 * the wrong message. */
static enum line_kind kind_of_error(const struct printed_line *line)
{
    static const struct {
        const char *words;
        enum line_kind kind;
    } phrases[] = {
        {"command error", COMMAND_ERROR},      {"is inconsistent", INCONSISTENT_ERROR},
        {"no file system", NOT_MOUNTED_ERROR}, {"superblock in disk", NO_INODE_ERROR},
        {"already exists", EXISTS_ERROR},      {"cannot allocate", NO_ROOM_ERROR},
        {"cannot expand", NO_ROOM_ERROR},      {"does not have block", NO_BLOCK_ERROR},
        {"cannot find disk", MISSING_ERROR},   {"does not exist", MISSING_ERROR},
    };
    for (size_t i = 0; i < COUNT_OF(phrases); i++) {
        if (!line_contains(line, phrases[i].words))
            continue;
        const bool is_about_a_block =
            phrases[i].kind == MISSING_ERROR && line_contains(line, "block ");
        return is_about_a_block ? UNKNOWN_ERROR : phrases[i].kind;
    }
    return line_contains(line, "error") ? UNKNOWN_ERROR : OTHER_TEXT;
}

static size_t span(const char *text, const char *end, int (*has_property)(int))
{
    size_t length = 0;
    while (text + length < end && has_property((unsigned char)text[length]))
        length++;
    return length;
}

static int is_not_space(int letter)
{
    return !isspace(letter);
}

static long read_number(const char *digits, size_t count)
{
    long number = 0;
    for (size_t i = 0; i < count && i < MOST_DIGITS; i++)
        number = number * 10 + (digits[i] - '0');
    return number;
}

static long last_number(const struct printed_line *line)
{
    long number = -1;
    for (const char *at = line->text, *end = at + line->length; at < end; at++) {
        const size_t digits = span(at, end, isdigit);
        number = digits > 0 ? read_number(at, digits) : number;
        at += digits > 0 ? digits - 1 : 0;
    }
    return number;
}

/* A row is a word, a number and perhaps a short unit, with any spaces around them. */
static bool read_row(struct printed_line *line)
{
    const char *end = line->text + line->length;
    const char *name = line->text + span(line->text, end, isspace);
    const size_t name_length = span(name, end, is_not_space);
    const char *digits = name + name_length + span(name + name_length, end, isspace);
    const size_t digit_count = span(digits, end, isdigit);
    const char *unit = digits + digit_count + span(digits + digit_count, end, isspace);
    const char *rest = unit + span(unit, end, isalpha);
    if (name_length >= sizeof line->name || digit_count == 0 ||
        rest + span(rest, end, isspace) < end)
        return false;
    memcpy(line->name, name, name_length);
    line->number = read_number(digits, digit_count);
    return true;
}

static int parse_stream(struct printed *printed, bool on_stderr)
{
    const struct output *stream = &printed->streams[on_stderr];
    int status = stream->status;
    for (size_t at = 0, count = 0; status == 0 && at < stream->length && count < MOST_LINES;
         count++) {
        const char *newline = memchr(stream->bytes + at, '\n', stream->length - at);
        const size_t end = newline != NULL ? (size_t)(newline - stream->bytes) + 1 : stream->length;
        struct printed_line line = {
            .text = stream->bytes + at, .length = end - at, .on_stderr = on_stderr};
        line.kind = kind_of_error(&line);
        line.number = last_number(&line);
        if (line.kind == OTHER_TEXT && !on_stderr && read_row(&line))
            line.kind = LISTING_ROW;
        status = ARRAY_PUSH(&printed->lines, line);
        at = end;
    }
    return status;
}

int printed_parse(struct printed *printed)
{
    return first_failure(parse_stream(printed, false), parse_stream(printed, true));
}

void printed_free(struct printed *printed)
{
    output_close(&printed->streams[0]);
    output_close(&printed->streams[1]);
    free(printed->lines.items);
}
