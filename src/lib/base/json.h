/* Writes JSON one value at a time, and adds the commas. Inside an object, give each value a key.
 * Elsewhere, pass NULL as the key. The document ends with a newline. */
#ifndef FSLAB_LIB_BASE_JSON_H
#define FSLAB_LIB_BASE_JSON_H

#include "lib/base/layout.h"

/* The caller sets `out` and zeroes the rest. */
struct json {
    struct output *out;
    unsigned depth;
    bool needs_comma;
};

void json_open(struct json *json, const char *key, char bracket); /* '{' or '[' */
void json_close(struct json *json, char bracket);                 /* '}' or ']' */

void json_text(struct json *json, const char *key, const char *text); /* NULL writes null */
void json_number(struct json *json, const char *key, int64_t number);
void json_decimal(struct json *json, const char *key, struct decimal number);
void json_bool(struct json *json, const char *key, bool value);

#endif
