/* A name in an image or a script can contain any bytes. These functions make such bytes safe to
 * print. The result is always valid UTF-8, and a byte that cannot be shown is written as \xNN. */
#ifndef FSLAB_LIB_BASE_ESCAPE_H
#define FSLAB_LIB_BASE_ESCAPE_H

#include "lib/base/output.h"

enum markup {
    FOR_TERMINAL, /* escapes control characters, and those that reorder text */
    FOR_JSON,     /* the inside of a string; safe within <script> too */
    FOR_XML       /* for content or a quoted attribute, also in SVG and HTML */
};

void output_escaped(struct output *out, enum markup markup, const void *bytes, size_t length);

static inline void output_safe(struct output *out, enum markup markup, const char *text)
{
    output_escaped(out, markup, text, strlen(text));
}

/* Writes `word` so that a shell reads it as one word. */
void output_shell_word(struct output *out, const char *word);

/* A name that is safe to print on a terminal. It is returned by value, so `escaped(name).text` can
 * be an argument. A name that is too long is cut, and ends with "...". */
struct escaped {
    char text[1024];
};

struct escaped escaped(const char *name);
struct escaped escaped_bytes(const void *bytes, size_t length);

#endif
