/* Bytes from an image or a script are not to be trusted as text. These write them so that they
 * stay text: always valid UTF-8, with any byte that cannot be shown spelled as \xNN. */
#ifndef FSLAB_LIB_BASE_ESCAPE_H
#define FSLAB_LIB_BASE_ESCAPE_H

#include "lib/base/output.h"

enum markup {
    FOR_TERMINAL, /* no control characters, nor those that reorder a line */
    FOR_JSON,     /* the inside of a string; safe within <script> too */
    FOR_XML       /* content or a quoted attribute, in SVG and HTML too */
};

void output_escaped(struct output *out, enum markup markup, const void *bytes, size_t length);

static inline void output_safe(struct output *out, enum markup markup, const char *text)
{
    output_escaped(out, markup, text, strlen(text));
}

/* A name made fit for a terminal, by value, for use as an argument: `escaped(name).text`. What does
 * not fit is cut, with "..." for the rest. */
struct escaped {
    char text[1024];
};

struct escaped escaped(const char *name);
struct escaped escaped_bytes(const void *bytes, size_t length);

#endif
