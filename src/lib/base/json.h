/* Writes JSON as it goes, with the commas in the right places. Inside an object give each value a
 * key; elsewhere the key is NULL. The document ends with a newline. */
#ifndef FSLAB_LIB_BASE_JSON_H
#define FSLAB_LIB_BASE_JSON_H

#include "lib/base/output.h"

/* The caller sets `out` and zeroes the rest. */
struct json {
    struct output *out;
    unsigned depth;
    bool needs_comma;
};

void json_open(struct json *json, const char *key, char bracket); /* '{' or '[' */
void json_close(struct json *json, char bracket);                 /* '}' or ']' */

void json_text(struct json *json, const char *key, const char *text); /* NULL is null */
void json_number(struct json *json, const char *key, int64_t number);
void json_bool(struct json *json, const char *key, bool value);

#endif
