#include "ecs150/grading/records.h"

#include <stdlib.h>

#include "ecs150/driver/transcript.h"
#include "lib/base/status.h"

static bool skip(const char **at, const char *text)
{
    const bool matches = strncmp(*at, text, strlen(text)) == 0;
    *at += matches ? strlen(text) : 0;
    return matches;
}

static bool take_number(const char **at, long *number)
{
    char *end;
    *number = strtol(*at, &end, 10);
    const bool has_digits = end > *at;
    *at = end;
    return has_digits;
}

/* Undoes call_write_string. */
static bool take_string(const char **at, struct output *bytes)
{
    enum { OCTAL_DIGITS = 3 };
    if (!skip(at, "\""))
        return false;
    for (;;) {
        const size_t plain = strcspn(*at, "\"\\\n");
        output_bytes(bytes, *at, plain);
        *at += plain;
        if (!skip(at, "\\"))
            return skip(at, "\"");
        const char *escape = *at;
        if (skip(at, "n") || skip(at, "\"") || skip(at, "\\")) {
            output_char(bytes, (char)(*escape == 'n' ? '\n' : *escape));
        } else if (strspn(escape, "01234567") >= OCTAL_DIGITS) {
            output_char(bytes,
                        (char)((escape[0] - '0') * 64 + (escape[1] - '0') * 8 + escape[2] - '0'));
            *at += OCTAL_DIGITS;
        } else {
            return false;
        }
    }
}

/* A name in the call may hold any words, so its string is skipped as a whole. */
static bool take_call(const char **at, struct output *call)
{
    const char *start = *at;
    while (**at != '\0' && **at != '\n' &&
           strncmp(*at, SAYS_RETURNED, strlen(SAYS_RETURNED)) != 0) {
        struct output name = {0};
        if (**at == '"')
            take_string(at, &name);
        else
            (*at)++;
        output_close(&name);
    }
    output_bytes(call, start, (size_t)(*at - start));
    return skip(at, SAYS_RETURNED);
}

static bool take_record(const char **at, struct record *record)
{
    if (!take_call(at, &record->call))
        return false;
    record->was_already_open = skip(at, SAYS_OPEN_DESCRIPTOR);
    record->is_descriptor = record->was_already_open || skip(at, SAYS_DESCRIPTOR);
    return (record->is_descriptor || take_number(at, &record->result)) &&
           (!skip(at, SAYS_READ) || take_string(at, &record->read)) &&
           (!skip(at, SAYS_PRINTED) || take_string(at, &record->printed)) &&
           (!skip(at, SAYS_OVERRAN) || take_number(at, &record->changed_outside)) && skip(at, "\n");
}

static void record_free(struct record *record)
{
    output_close(&record->call);
    output_close(&record->read);
    output_close(&record->printed);
}

int records_parse(struct records *records, const char *text)
{
    int status = 0;
    for (bool is_whole = true; status == 0 && is_whole;) {
        struct record record = {0};
        is_whole = take_record(&text, &record);
        status = first_failure(record.call.status,
                               first_failure(record.read.status, record.printed.status));
        if (status == 0 && is_whole)
            status = ARRAY_PUSH(records, record);
        if (status != 0 || !is_whole)
            record_free(&record);
    }
    return status;
}

void records_free(struct records *records)
{
    for (size_t i = 0; i < records->count; i++)
        record_free(&records->items[i]);
    free(records->items);
}
