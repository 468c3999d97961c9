/* Warns about mistakes in a script that the course's program does not report. The script is read a
 * second time for this, so the warnings cannot change what the script does. */
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "ecs150/test_fs/test_fs.h"
#include "lib/base/array.h"
#include "lib/base/escape.h"

/* Larger files are not checked. A user may pass a disk as the script by mistake. */
enum { MAX_SCRIPT_BYTES = 16 << 20 };

/* Each kind of problem is reported once, at the first line that has it. */
enum problem {
    CRLF,
    LONE_CR,
    BYTE_ORDER_MARK,
    NUL_BYTE,
    LONG_LINE,
    EMPTY_LINE,
    SPACES,
    UNKNOWN_VERB,
    EXTRA_FIELD,
    BAD_NUMBER,
    PROBLEM_COUNT
};

struct review {
    const char *path;
    unsigned line;
    unsigned empty_line; /* the number of the first empty line, or 0 */
    bool reported[PROBLEM_COUNT];
};

static const struct verb {
    const char *name;
    size_t fields; /* including the verb */
    bool takes_number, takes_data;
} verbs[] = {
    {"MOUNT", 1, false, false},  {"UMOUNT", 1, false, false}, {"CREATE", 2, false, false},
    {"DELETE", 2, false, false}, {"OPEN", 2, false, false},   {"CLOSE", 1, false, false},
    {"SEEK", 2, true, false},    {"WRITE", 3, false, true},   {"READ", 4, true, true},
};

PRINTF_LIKE(3, 4)
static void warn(struct review *review, enum problem problem, const char *format, ...)
{
    if (review->reported[problem])
        return;
    review->reported[problem] = true;
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "test_fs.x: %s, line %u: warning: ", escaped(review->path).text, review->line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Returns the verb that matches the first word of the field, or NULL. */
static const struct verb *find_verb(const char *field)
{
    field += strspn(field, " ");
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (strcspn(field, " ") == strlen(verbs[i].name) && starts_with(field, verbs[i].name))
            return &verbs[i];
    }
    return NULL;
}

static bool is_plain_number(const char *field)
{
    char *end;
    const long long value = strtoll(field, &end, 10);
    return end != field && end[strspn(end, " ")] == '\0' && value >= INT_MIN && value <= INT_MAX;
}

static void review_operands(struct review *review, const struct verb *verb, char *const *fields)
{
    for (size_t i = 1; i < verb->fields && fields[i] != NULL; i++) {
        const char *field = fields[i];
        const bool is_number = verb->takes_number && i == 1;
        const bool is_last = i + 1 == verb->fields;
        if (!is_last && fields[verb->fields - 1] == NULL && strchr(field, ' ') != NULL)
            warn(review, SPACES, "`%s` is read as one field; separate fields with tabs, not spaces",
                 escaped(field).text);
        else if (is_number && !is_plain_number(field))
            warn(review, BAD_NUMBER, "`%s` is read as the number %d; write 0 to %d in digits only",
                 escaped(field).text, script_number(field), INT_MAX);
        else if (!is_number && !verb->takes_data &&
                 (field[0] == ' ' || field[strlen(field) - 1] == ' '))
            warn(review, SPACES, "the spaces in `%s` are part of the file's name; remove them",
                 escaped(field).text);
    }
    if (verb->takes_data && fields[verb->fields] != NULL)
        warn(review, EXTRA_FIELD,
             "`%s` is ignored, because a tab ends the data; use FILE for data that has tabs",
             escaped(fields[verb->fields]).text);
}

static void review_fields(struct review *review, char *line)
{
    char *fields[SCRIPT_MAX_FIELDS + 1];
    split_fields(line, fields, COUNT_OF(fields));
    /* A line that looks blank, or like a comment, is meant to be skipped. */
    const char *text = fields[0] != NULL ? fields[0] + strspn(fields[0], " ") : "";
    if (text[0] == '\0' || text[0] == '#' || starts_with(text, "//"))
        return;

    const struct verb *verb = find_verb(fields[0]);
    if (review->empty_line != 0)
        warn(review, EMPTY_LINE,
             "this line is never run, because the empty line %u ends the script; remove that line",
             review->empty_line);
    if (verb == NULL)
        warn(review, UNKNOWN_VERB,
             "this line is skipped, because `%s` is not a verb; the verbs are MOUNT, UMOUNT, "
             "CREATE, DELETE, OPEN, CLOSE, SEEK, WRITE and READ",
             escaped(fields[0]).text);
    else if (strcmp(fields[0], verb->name) != 0)
        warn(review, SPACES,
             "this line is skipped, because `%s` has spaces; put only tabs around a verb",
             escaped(fields[0]).text);
    else
        review_operands(review, verb, fields);
}

/* `length` includes the newline, if there is one. A CRLF or a byte-order mark is reported and then
 * ignored, so that one mistake gives only one warning. */
static void review_line(struct review *review, const char *line, size_t length)
{
    static const char mark[] = "\xEF\xBB\xBF";
    const bool has_crlf = length >= 2 && memcmp(line + length - 2, "\r\n", 2) == 0;
    length -= has_crlf ? 2 : line[length - 1] == '\n';
    if (has_crlf)
        warn(review, CRLF,
             "the line ends with CRLF (Windows), and the CR is read as part of its last field; "
             "save the script with LF line ends, or run dos2unix on it");
    if (!has_crlf && strspn(line, "\t") == length && review->empty_line == 0)
        review->empty_line = review->line;

    if (memchr(line, '\r', length) != NULL) {
        warn(review, LONE_CR, "a CR alone does not end a line; save the script with LF line ends");
    } else if (memchr(line, '\0', length) != NULL) {
        warn(review, NUL_BYTE,
             "a NUL byte hides the rest of the line; a script must be plain text");
    } else if (length + has_crlf >= SCRIPT_LINE_BYTES - 1) {
        warn(review, LONG_LINE,
             "the line is cut after %d bytes, and the rest is read as another line; "
             "use FILE for long data",
             SCRIPT_LINE_BYTES - 1);
    } else {
        char copy[SCRIPT_LINE_BYTES];
        memcpy(copy, line, length);
        copy[length] = '\0';
        const bool has_mark = starts_with(copy, mark);
        if (has_mark)
            warn(review, BYTE_ORDER_MARK,
                 "this line is skipped, because it starts with a byte-order mark; "
                 "save the script as UTF-8 without BOM");
        review_fields(review, has_mark ? copy + strlen(mark) : copy);
    }
}

/* Returns the encoding's name if the text is UTF-16 or UTF-32, and otherwise NULL. It looks for a
 * byte-order mark, or for zero bytes next to the first two letters. */
static const char *wide_encoding(const char *bytes, size_t length)
{
    if (length < 4)
        return NULL;
    const bool odd_zeros = bytes[1] == '\0' && bytes[3] == '\0';
    const bool even_zeros = bytes[0] == '\0' && bytes[2] == '\0';
    if (memcmp(bytes, "\xFF\xFE\0\0", 4) == 0 || memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32";
    if (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0)
        return "UTF-16";
    if (odd_zeros && bytes[0] != '\0' && bytes[2] != '\0')
        return "UTF-16LE";
    return even_zeros && bytes[1] != '\0' && bytes[3] != '\0' ? "UTF-16BE" : NULL;
}

static void review_script(const char *path, const char *bytes, size_t length)
{
    struct review review = {.path = path, .line = 1};
    const char *encoding = wide_encoding(bytes, length);
    if (encoding != NULL) {
        warn(&review, NUL_BYTE,
             "the script is in %s, so no line is understood; save it as UTF-8 without BOM, "
             "or convert it with iconv -f %s -t UTF-8",
             encoding, encoding);
        return;
    }
    for (size_t start = 0; start < length; review.line++) {
        const char *newline = memchr(bytes + start, '\n', length - start);
        const size_t end = newline != NULL ? (size_t)(newline - bytes) + 1 : length;
        review_line(&review, bytes + start, end - start);
        start = end;
    }
}

void warn_about_script(const char *path)
{
    struct stat file_info;
    struct output script = {0};
    /* A pipe or a terminal cannot be read a second time. */
    if (stat(path, &file_info) == 0 && S_ISREG(file_info.st_mode) &&
        file_info.st_size <= MAX_SCRIPT_BYTES &&
        output_read_file(&script, path, MAX_SCRIPT_BYTES) == 0)
        review_script(path, output_string(&script), script.length);
    output_close(&script);
}
