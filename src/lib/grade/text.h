/* Reads a case's text files, and undoes the changes that git, PowerShell or an editor may have made
 * to their line ends and encoding. */
#ifndef FSLAB_LIB_GRADE_TEXT_H
#define FSLAB_LIB_GRADE_TEXT_H

#include "lib/base/output.h"

enum text_kind {
    TEXT_EXACT,  /* nothing is changed */
    TEXT_SCRIPT, /* becomes UTF-8 with LF line ends, and without a byte-order mark */
    TEXT_OUTPUT  /* the same, and its last line gets exactly one newline */
};

/* Zero it before text_read. */
struct text {
    struct output raw, clean;
    const char *change; /* the main reason why the two differ, such as "CRLF line ends"; or NULL */
};

/* Call text_free even if these fail. */
int text_read(struct text *text, const char *folder, const char *name, enum text_kind kind);
int text_read_path(struct text *text, const char *path, enum text_kind kind);
void text_free(struct text *text);

/* Goes through a text line by line. The caller sets the first two fields, and zeroes the rest. */
struct line_cursor {
    const struct output *text;
    bool ignores_space; /* skip blank lines, and the spaces, tabs and newline around each line */

    const char *line; /* NULL at the end. It is valid until the text changes. */
    size_t length;    /* with the newline, unless space is ignored */
    size_t number;    /* of lines read so far, blank ones included */
    size_t next;      /* the offset of the next line */
};

/* Moves to the next line. Returns false if there is none. */
bool cursor_advance(struct line_cursor *cursor);
bool cursors_have_same_line(const struct line_cursor *one, const struct line_cursor *other);

bool same_bytes(const struct output *one, const struct output *other);
bool holds_byte(const struct output *bytes, char byte);
bool holds_text(const struct output *bytes, const char *text);
bool begins_with(const struct output *bytes, const char *prefix);

#endif
