/* Splits a script into lines. Lines may end in LF, CRLF or CR. The text may be UTF-8, or UTF-16
 * with a byte order mark. A long line is returned in pieces, so memory use does not depend on its
 * length. The reader asks for more input only after it has returned all that it holds. */
#ifndef FSLAB_LIB_BASE_LINE_READER_H
#define FSLAB_LIB_BASE_LINE_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Where the bytes come from. `read` behaves like read_some in io.h. */
struct source {
    int (*read)(void *context, void *bytes, size_t capacity, size_t *got);
    void *context;
};

/* A script in memory. Reading advances `bytes` and reduces `length`. */
struct text_source {
    const char *bytes;
    size_t length;
};

struct source source_of_text(struct text_source *text);

/* A script in a file. `*fd` stays open. */
struct source source_of_file(int *fd);

struct piece {
    const uint8_t *bytes; /* valid until the next call */
    size_t length;
    bool ends_line;
    bool ends_script; /* also ends a line, which may be empty */
};

struct reader;

int reader_open(struct source source, struct reader **reader);
int reader_next(struct reader *reader, struct piece *piece);
void reader_close(struct reader *reader);

#endif
