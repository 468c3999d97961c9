#include "lib/base/layout.h"

#include <stdio.h>

void output_indented(struct output *out, const char *indent, const char *lines, size_t length)
{
    for (size_t at = 0; at < length;) {
        const char *newline = memchr(lines + at, '\n', length - at);
        const size_t end = newline != NULL ? (size_t)(newline - lines) : length;
        output_format(out, "%s%.*s\n", indent, (int)(end - at), lines + at);
        at = end + 1;
    }
}

void output_wrapped(struct output *out, const char *label, const char *text, size_t width)
{
    const size_t margin = strlen(label);
    size_t column = margin;
    output_text(out, label);
    while (*text != '\0') {
        const size_t word = strcspn(text, " ");
        if (column > margin && column + 1 + word > width) {
            output_format(out, "\n%*s", (int)margin, "");
            column = margin;
        }
        output_format(out, "%s%.*s", column > margin ? " " : "", (int)word, text);
        column += word + (column > margin);
        text += word + (text[word] == ' ');
    }
    output_char(out, '\n');
}

struct decimal decimal(double number, int decimals)
{
    struct decimal result;
    snprintf(result.text, sizeof result.text, "%.*f", decimals, number);
    size_t length = strlen(result.text);
    while (strchr(result.text, '.') != NULL && strchr("0.", result.text[length - 1]) != NULL)
        result.text[--length] = '\0';
    return result;
}
