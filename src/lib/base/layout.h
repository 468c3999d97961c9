/* Lays out text for people: indented lines, wrapped sentences, and numbers with a fraction. */
#ifndef FSLAB_LIB_BASE_LAYOUT_H
#define FSLAB_LIB_BASE_LAYOUT_H

#include "lib/base/output.h"

/* Writes `indent` before each line. The last line gets a newline if it has none. */
void output_indented(struct output *out, const char *indent, const char *lines, size_t length);
/* Writes `label` and then `text`, broken at spaces to fit `width` columns. Later lines start under
 * the start of the text. */
void output_wrapped(struct output *out, const char *label, const char *text, size_t width);

/* A number as text, rounded to `decimals` places, without zeros at the end: "2.5" or "10". */
struct decimal {
    char text[48];
};

struct decimal decimal(double number, int decimals);

#endif
