/* Cuts a script into lines, however it was saved: LF, CRLF or CR, in UTF-8 with or without a mark,
 * or in UTF-16 with one. A long line comes in pieces, so memory does not depend on its length.
 * The reader never asks for more input while it has something to give. */
#ifndef FSLAB_LIB_BASE_LINE_READER_H
#define FSLAB_LIB_BASE_LINE_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Where the bytes come from. As read_some. */
struct source {
    int (*read)(void *context, void *bytes, size_t capacity, size_t *got);
    void *context;
};

/* A script in memory. Its source uses it up. */
struct text_source {
    const char *bytes;
    size_t length;
};

struct source source_of_text(struct text_source *text);

/* A script in a file. `*fd` stays open. */
struct source source_of_file(int *fd);

struct piece {
    const uint8_t *bytes; /* good until the next call */
    size_t length;
    bool ends_line;
    bool ends_script; /* it ends a line too, which may be empty */
};

struct reader;

int reader_open(struct source source, struct reader **reader);
int reader_next(struct reader *reader, struct piece *piece);
void reader_close(struct reader *reader);

#endif
