/* An output is a text buffer. It either writes to a file descriptor or keeps the text in memory. It
 * remembers its first error and ignores later writes, so the caller checks only once, at the
 * end. */
#ifndef FSLAB_LIB_BASE_OUTPUT_H
#define FSLAB_LIB_BASE_OUTPUT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__GNUC__)
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define PRINTF_LIKE(format_at, first_at)
#endif

/* A zeroed struct is an empty output that keeps its text in memory. */
struct output {
    char *bytes;
    size_t length;
    size_t capacity;
    bool to_file;
    int fd;
    int status;
};

struct output output_to_file(int fd);
/* Makes room for `length` more bytes and a NUL. Returns false if the output has failed. */
bool output_make_room(struct output *out, size_t length);

static inline void output_bytes(struct output *out, const void *bytes, size_t length)
{
    if (length >= out->capacity - out->length && !output_make_room(out, length))
        return;
    memcpy(out->bytes + out->length, bytes, length);
    out->length += length;
}

static inline void output_text(struct output *out, const char *text)
{
    output_bytes(out, text, strlen(text));
}

static inline void output_char(struct output *out, char letter)
{
    output_bytes(out, &letter, 1);
}

/* Writes the same as printf's "%*d", but much faster. `width` is at most 20. */
void output_number(struct output *out, int64_t number, unsigned width);
void output_format(struct output *out, const char *format, ...) PRINTF_LIKE(2, 3);
void output_vformat(struct output *out, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Appends bytes from `fd`, until its end or until the output holds `limit` bytes. */
int output_read_from(struct output *out, int fd, size_t limit);
/* Like output_read_from, for the file at `path`. Opening a FIFO does not block. */
int output_read_file(struct output *out, const char *path, size_t limit);

/* Returns the text of an output in memory, or "" if the output has failed. The pointer is valid
 * until the output next changes. */
const char *output_string(struct output *out);
int output_flush(struct output *out);
/* Flushes, frees the buffer and returns the first failure. The descriptor stays open. */
int output_close(struct output *out);

#endif
