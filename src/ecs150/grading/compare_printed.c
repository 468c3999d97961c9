/* Reads what fs_info and fs_ls print, in a way that forgives wrong words, spacing and debugging
 * text. Those count only in ON_WORDING. */
#include <ctype.h>
#include <stdlib.h>

#include "ecs150/grading/compare.h"
#include "lib/grade/mismatch.h"
#include "lib/grade/text.h"

enum { MOST_NUMBERS = 4, LAYOUT_LINES = 5 };

struct line {
    const char *text; /* NULL if there is no such line */
    size_t length;
};

struct numbers {
    long values[MOST_NUMBERS];
    size_t count;
};

/* Returns where `word` starts in the line, or NULL. */
static const char *find(struct line line, const char *from, const char *word, size_t length)
{
    for (const char *at = from; at + length <= line.text + line.length; at++) {
        if (memcmp(at, word, length) == 0)
            return at;
    }
    return NULL;
}

/* The numbers in the line from `from` on. The whole text ends with a NUL. */
static struct numbers numbers_in(struct line line, const char *from)
{
    struct numbers numbers = {0};
    for (const char *at = from; line.text != NULL && at < line.text + line.length;) {
        char *end = NULL;
        const bool is_number = isdigit((unsigned char)at[*at == '-']);
        const long value = is_number ? strtol(at, &end, 10) : 0;
        if (is_number && numbers.count < MOST_NUMBERS)
            numbers.values[numbers.count++] = value;
        at = is_number ? end : at + 1;
    }
    return numbers;
}

static struct line line_of(const struct line_cursor *cursor)
{
    return (struct line){cursor->line, cursor->length};
}

static struct line_cursor lines_of(const struct output *text)
{
    return (struct line_cursor){.text = text, .ignores_space = true};
}

static unsigned report(unsigned aspect, const char *words, struct line expected, struct line got,
                       struct output *out)
{
    output_format(out, "%s:\n", words);
    mismatch_write(out, expected.text, expected.length, got.text, got.length);
    return aspect;
}

/* The line that starts as `expected` does, up to its =. If there is none, the line that is in its
 * place among those with numbers. */
static struct line find_info_line(const struct output *got, struct line expected, size_t place)
{
    const size_t key_length = strcspn(expected.text, "=");
    struct line in_place = {0};
    size_t seen = 0;
    for (struct line_cursor cursor = lines_of(got); cursor_advance(&cursor);) {
        const struct line line = line_of(&cursor);
        if (line.length > key_length && memcmp(line.text, expected.text, key_length) == 0 &&
            line.text[key_length] != '_')
            return line;
        if (numbers_in(line, line.text).count > 0 && seen++ == place)
            in_place = line;
    }
    return in_place;
}

static unsigned info_differs(unsigned aspects, const struct output *expected,
                             const struct output *got, struct output *out)
{
    struct line_cursor cursor = lines_of(expected);
    cursor_advance(&cursor);
    for (size_t place = 0; cursor_advance(&cursor); place++) {
        const unsigned aspect = place < LAYOUT_LINES    ? ON_LAYOUT
                                : place == LAYOUT_LINES ? ON_FREE_BLOCKS
                                                        : ON_FREE_ENTRIES;
        const struct line wanted = line_of(&cursor);
        const struct line found = find_info_line(got, wanted, place);
        const struct numbers ours = numbers_in(wanted, wanted.text);
        const struct numbers theirs = numbers_in(found, found.text);
        if ((aspects & aspect) && (ours.count != theirs.count ||
                                   memcmp(ours.values, theirs.values, sizeof ours.values) != 0))
            return report(aspect, found.text != NULL ? "printed a wrong number" : "left out a line",
                          wanted, found, out);
    }
    return 0;
}

/* One file's line of a listing. */
struct row {
    struct line line;
    struct numbers numbers; /* after the name: the size and the first block */
};

static bool may_be_beside_name(char letter)
{
    return strchr(" \t\n:,=\"'", letter) != NULL;
}

static struct row find_row(const struct output *listing, const char *name, size_t length)
{
    for (struct line_cursor cursor = lines_of(listing); cursor_advance(&cursor);) {
        const struct line line = line_of(&cursor);
        for (const char *at = line.text; (at = find(line, at, name, length)) != NULL; at++) {
            const struct row row = {line, numbers_in(line, at + length)};
            if ((at == line.text || may_be_beside_name(at[-1])) && may_be_beside_name(at[length]) &&
                row.numbers.count > 0)
                return row;
        }
    }
    return (struct row){0};
}

/* The row of `listing` for the file that a line of ours names. */
static struct row row_like(const struct output *listing, struct line ours)
{
    const char *name = ours.text + strlen("file: ");
    return find_row(listing, name,
                    (size_t)(find(ours, name, ", size: ", strlen(", size: ")) - name));
}

/* A line that looks like a row, and is not the row of any file that should be listed. */
static struct line find_extra_row(const struct output *expected, const struct output *got)
{
    for (struct line_cursor cursor = lines_of(got); cursor_advance(&cursor);) {
        const struct line line = line_of(&cursor);
        bool is_extra = numbers_in(line, line.text).count >= 2 &&
                        find(line, line.text, "ize", strlen("ize")) != NULL;
        struct line_cursor ours = lines_of(expected);
        for (cursor_advance(&ours); is_extra && cursor_advance(&ours);)
            is_extra = row_like(got, line_of(&ours)).line.text != line.text;
        if (is_extra)
            return line;
    }
    return (struct line){0};
}

static unsigned listing_differs(unsigned aspects, const struct output *expected,
                                const struct output *got, struct output *out)
{
    const unsigned on_rows = ON_LISTED_NAMES | ON_LISTED_ORDER | ON_LISTED_SIZES | ON_LISTED_BLOCKS;
    const char *previous = got->bytes;
    struct line_cursor cursor = lines_of(expected);
    for (cursor_advance(&cursor); (aspects & on_rows) && cursor_advance(&cursor);) {
        const struct row ours = row_like(expected, line_of(&cursor));
        const struct row theirs = row_like(got, line_of(&cursor));
        if (theirs.line.text == NULL)
            return report(ON_LISTED_NAMES, "left out a file", ours.line, theirs.line, out);
        if ((aspects & ON_LISTED_ORDER) && theirs.line.text < previous)
            return report(ON_LISTED_ORDER, "listed this file too early", ours.line, theirs.line,
                          out);
        if ((aspects & ON_LISTED_SIZES) && ours.numbers.values[0] != theirs.numbers.values[0])
            return report(ON_LISTED_SIZES, "printed a wrong size", ours.line, theirs.line, out);
        if ((aspects & ON_LISTED_BLOCKS) && ours.numbers.values[1] != theirs.numbers.values[1])
            return report(ON_LISTED_BLOCKS, "printed a wrong first block", ours.line, theirs.line,
                          out);
        previous = theirs.line.text;
    }
    const struct line extra =
        aspects & ON_LISTED_NAMES ? find_extra_row(expected, got) : (struct line){0};
    return extra.text != NULL
               ? report(ON_LISTED_NAMES, "listed one file too many", (struct line){0}, extra, out)
               : 0;
}

static unsigned wording_differs(const struct output *expected, const struct output *got,
                                struct output *out)
{
    struct line_cursor ours = {.text = expected};
    struct line_cursor theirs = {.text = got};
    do {
        cursor_advance(&ours);
        cursor_advance(&theirs);
        if (!cursors_have_same_line(&ours, &theirs))
            return report(ON_WORDING, "printed a wrong line", line_of(&ours), line_of(&theirs),
                          out);
    } while (ours.line != NULL);
    return 0;
}

unsigned printed_differs(enum function function, unsigned aspects, struct output *expected,
                         struct output *got, struct output *out)
{
    output_string(expected);
    output_string(got);
    if ((aspects & ON_ANY_TEXT) && got->length == 0) {
        output_text(out, "printed nothing on stdout.\n");
        return ON_ANY_TEXT;
    }
    const unsigned aspect = function == CALL_INFO ? info_differs(aspects, expected, got, out)
                                                  : listing_differs(aspects, expected, got, out);
    return aspect == 0 && (aspects & ON_WORDING) ? wording_differs(expected, got, out) : aspect;
}
