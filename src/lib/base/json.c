#include "lib/base/json.h"

#include "lib/base/escape.h"

static void begin_value(struct json *json, const char *key)
{
    if (json->needs_comma)
        output_char(json->out, ',');
    json->needs_comma = true;
    if (key != NULL)
        output_format(json->out, "\"%s\":", key);
}

void json_open(struct json *json, const char *key, char bracket)
{
    begin_value(json, key);
    output_char(json->out, bracket);
    json->needs_comma = false;
    json->depth++;
}

void json_close(struct json *json, char bracket)
{
    output_char(json->out, bracket);
    json->needs_comma = true;
    if (--json->depth == 0)
        output_char(json->out, '\n');
}

void json_text(struct json *json, const char *key, const char *text)
{
    begin_value(json, key);
    if (text == NULL) {
        output_text(json->out, "null");
        return;
    }
    output_char(json->out, '"');
    output_safe(json->out, FOR_JSON, text);
    output_char(json->out, '"');
}

void json_number(struct json *json, const char *key, int64_t number)
{
    begin_value(json, key);
    output_number(json->out, number, 0);
}

void json_decimal(struct json *json, const char *key, struct decimal number)
{
    begin_value(json, key);
    output_text(json->out, number.text);
}

void json_bool(struct json *json, const char *key, bool value)
{
    begin_value(json, key);
    output_text(json->out, value ? "true" : "false");
}
