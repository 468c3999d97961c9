#include "lib/volume/report.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

const struct rule repair_changed = {.name = "changed"};
const struct rule repair_guessed = {.name = "guessed"};
const struct rule repair_lost = {.name = "lost"};

void report_vadd(struct report *report, const struct rule *rule, struct place place,
                 const char *format, va_list arguments)
{
    if (report->count_only) {
        place.path = NULL;
        if (ARRAY_PUSH(&report->findings, ((struct finding){rule, place, NULL})) != 0)
            report->status = -ENOMEM;
        return;
    }
    /* The sentence and the path share one allocation, which `detail` owns. */
    struct output text = {0};
    output_vformat(&text, format, arguments);
    output_char(&text, '\0');
    const size_t path_at = text.length;
    if (place.path != NULL)
        output_bytes(&text, place.path, strlen(place.path) + 1);

    if (text.status != 0 || ARRAY_RESERVE(&report->findings, report->findings.count + 1) != 0) {
        report->status = -ENOMEM;
        output_close(&text);
        return;
    }
    if (place.path != NULL)
        place.path = text.bytes + path_at;
    report->findings.items[report->findings.count++] = (struct finding){rule, place, text.bytes};
}

void report_add(struct report *report, const struct rule *rule, struct place place,
                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_vadd(report, rule, place, format, arguments);
    va_end(arguments);
}

void report_change(struct report *changes, struct place place, const struct rule *kind,
                   const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_vadd(changes, kind, place, format, arguments);
    va_end(arguments);
}

int report_append(struct report *report, const struct report *other)
{
    for (size_t i = 0; i < other->findings.count; i++) {
        const struct finding *finding = &other->findings.items[i];
        report_add(report, finding->rule, finding->place, "%s", finding->detail);
    }
    return report->status;
}

size_t report_count(const struct report *report, enum severity least)
{
    size_t count = 0;
    for (size_t i = 0; i < report->findings.count; i++)
        count += report->findings.items[i].rule->severity >= least;
    return count;
}

void report_free(struct report *report)
{
    for (size_t i = 0; i < report->findings.count; i++)
        free(report->findings.items[i].detail);
    free(report->findings.items);
    *report = (struct report){0};
}

struct span block_span(uint32_t first, uint32_t count)
{
    struct span span;
    if (count == 1)
        snprintf(span.text, sizeof span.text, "block %" PRIu32, first);
    else
        snprintf(span.text, sizeof span.text, "blocks %" PRIu32 "-%" PRIu32, first,
                 first + count - 1);
    return span;
}
