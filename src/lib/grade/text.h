/* Reads a case's text files as their author wrote them, whatever git, PowerShell or an editor did
 * to them afterwards. */
#ifndef FSLAB_LIB_GRADE_TEXT_H
#define FSLAB_LIB_GRADE_TEXT_H

#include "lib/base/output.h"

enum text_kind {
    TEXT_EXACT,  /* nothing is changed */
    TEXT_SCRIPT, /* becomes UTF-8 with LF line ends, and without a byte-order mark */
    TEXT_OUTPUT  /* the same, and its last line gets exactly one newline */
};

/* Starts zeroed. */
struct text {
    struct output raw, clean;
    const char *change; /* the main reason why the two differ, such as "CRLF line ends"; or NULL */
};

/* Call text_free even if this fails. */
int text_read(struct text *text, const char *folder, const char *name, enum text_kind kind);
void text_free(struct text *text);

bool same_bytes(const struct output *one, const struct output *other);
bool holds_byte(const struct output *bytes, char byte);
bool begins_with(const struct output *bytes, const char *prefix);

#endif
