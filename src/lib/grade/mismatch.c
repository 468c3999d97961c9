#include "lib/grade/mismatch.h"

#define EXPECTED_LABEL "  expected: "
#define GOT_LABEL "  got:      "
#define CUT_MARK "..."
#define NO_NEWLINE " with no newline"

enum {
    LINE_COLUMNS = 86,
    /* What the label, the two quotes and a cut mark at each end leave for the text. */
    TEXT_COLUMNS = LINE_COLUMNS - (sizeof(GOT_LABEL "\"" CUT_MARK CUT_MARK "\"") - 1),
    ESCAPE_COLUMNS = sizeof "\\xNN" - 1
};

struct line {
    const char *bytes; /* NULL if there is no line */
    size_t length;     /* without the newline */
    bool has_newline;
};

/* The part of both lines that is shown. */
struct window {
    size_t start;
    size_t columns;
};

static struct line line_of(const char *bytes, size_t length)
{
    if (bytes == NULL)
        return (struct line){0};
    const bool has_newline = length > 0 && bytes[length - 1] == '\n';
    return (struct line){bytes, length - has_newline, has_newline};
}

/* Characters outside ASCII are escaped too. Some of them look like ASCII or are invisible, which
 * would hide the difference, and their widths vary, which would misplace the ^. */
static size_t columns_of(char byte)
{
    return byte >= ' ' && byte <= '~' ? 1 : ESCAPE_COLUMNS;
}

/* Returns the offset of the first byte that does not fit in the window, or the line's length. */
static size_t window_end(struct line line, struct window window)
{
    size_t end = window.start;
    for (size_t used = 0; end < line.length; end++) {
        used += columns_of(line.bytes[end]);
        if (used > window.columns)
            break;
    }
    return end;
}

/* Moves the start of the window back from the difference: by two thirds of its width, and further
 * while the ends of both lines stay in it. Returns the columns that come before the difference. */
static size_t widen_to_the_left(struct window *window, struct line expected, struct line got)
{
    size_t before = 0;
    while (window->start > 0) {
        const struct window wider = {window->start - 1, window->columns};
        const size_t columns = before + columns_of(got.bytes[wider.start]);
        if (columns > window->columns * 2 / 3 &&
            (window_end(expected, wider) < expected.length || window_end(got, wider) < got.length))
            break;
        *window = wider;
        before = columns;
    }
    return before;
}

static void write_line(struct output *out, const char *label, struct line line,
                       struct window window, bool newlines_differ)
{
    if (line.bytes == NULL) {
        output_format(out, "%snothing\n", label);
        return;
    }
    const size_t end = window_end(line, window);
    output_format(out, "%s%s\"", label, window.start > 0 ? CUT_MARK : "");
    for (size_t i = window.start; i < end; i++) {
        if (columns_of(line.bytes[i]) == 1)
            output_char(out, line.bytes[i]);
        else
            output_format(out, "\\x%02x", (unsigned)(uint8_t)line.bytes[i]);
    }
    output_format(out, "\"%s\n",
                  end < line.length                      ? CUT_MARK
                  : newlines_differ && !line.has_newline ? NO_NEWLINE
                                                         : "");
}

void mismatch_write(struct output *out, const char *expected, size_t expected_length,
                    const char *got, size_t got_length)
{
    const struct line upper = line_of(expected, expected_length);
    const struct line lower = line_of(got, got_length);
    const bool has_both = expected != NULL && got != NULL;
    const bool newlines_differ = has_both && upper.has_newline != lower.has_newline;
    size_t same = 0;
    while (same < upper.length && same < lower.length && upper.bytes[same] == lower.bytes[same])
        same++;

    struct window window = {same, TEXT_COLUMNS - (newlines_differ ? strlen(NO_NEWLINE) : 0)};
    const size_t before = widen_to_the_left(&window, upper, lower);
    write_line(out, EXPECTED_LABEL, upper, window, newlines_differ);
    write_line(out, GOT_LABEL, lower, window, newlines_differ);
    if (has_both) {
        const size_t margin = strlen(GOT_LABEL "\"") + (window.start > 0 ? strlen(CUT_MARK) : 0);
        output_format(out, "%*s^\n", (int)(margin + before), "");
    }
}
