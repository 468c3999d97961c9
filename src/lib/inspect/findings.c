#include "lib/inspect/findings.h"

#include "lib/base/escape.h"
#include "lib/base/layout.h"
#include "lib/base/status.h"

enum { WRAPPED_WIDTH = 88 };

const char *severity_name(enum severity severity)
{
    return severity == SEVERITY_NOTE ? "note" : "damage";
}

void finding_write_text(const struct finding *finding, struct output *out)
{
    const char *path = finding->place.path;
    output_format(out, "%s: %s: ", severity_name(finding->rule->severity), finding->rule->name);
    if (path != NULL)
        output_format(out, "%s: ", escaped(path).text);
    output_format(out, "%s. %s\n", finding->detail, finding->rule->requirement);
}

void findings_write_text(const struct report *report, struct output *out)
{
    for (int notes = 0; notes <= 1; notes++) {
        for (size_t i = 0; i < report->findings.count; i++) {
            if ((report->findings.items[i].rule->severity == SEVERITY_NOTE) == notes)
                finding_write_text(&report->findings.items[i], out);
        }
    }
}

void findings_write_wrapped(const struct report *report, size_t most, struct output *out)
{
    struct output lines = {0};
    findings_write_text(report, &lines);
    output_string(&lines);
    char *rest = NULL;
    for (size_t i = 0; i < most && lines.status == 0 && lines.length > 0; i++) {
        const char *line = strtok_r(i == 0 ? lines.bytes : NULL, "\n", &rest);
        if (line == NULL)
            break;
        output_wrapped(out, "  ", line, WRAPPED_WIDTH);
    }
    out->status = first_failure(out->status, output_close(&lines));
}

static void write_place_and_message(const struct finding *finding, struct json *json)
{
    const struct place *place = &finding->place;
    if (place->path != NULL)
        json_text(json, "path", place->path);
    if (place->has_entry)
        json_number(json, "entry", place->entry);
    if (place->block_count > 0) {
        json_number(json, "first_block", place->first_block);
        json_number(json, "block_count", place->block_count);
    }
    json_text(json, "message", finding->detail);
}

void finding_write_json(const struct finding *finding, struct json *json)
{
    json_text(json, "rule", finding->rule->name);
    json_text(json, "severity", severity_name(finding->rule->severity));
    write_place_and_message(finding, json);
    json_text(json, "expected", finding->rule->requirement);
}

void findings_write_json(const struct report *report, struct json *json)
{
    json_open(json, "findings", '[');
    for (size_t i = 0; i < report->findings.count; i++) {
        json_open(json, NULL, '{');
        finding_write_json(&report->findings.items[i], json);
        json_close(json, '}');
    }
    json_close(json, ']');
}

void changes_write_text(const struct report *changes, struct output *out)
{
    for (size_t i = 0; i < changes->findings.count; i++) {
        const struct finding *change = &changes->findings.items[i];
        output_format(out, "%s: ", change->rule->name);
        if (change->place.path != NULL)
            output_format(out, "%s: ", escaped(change->place.path).text);
        output_format(out, "%s\n", change->detail);
    }
}

void changes_write_json(const struct report *changes, struct json *json)
{
    json_open(json, "changes", '[');
    for (size_t i = 0; i < changes->findings.count; i++) {
        json_open(json, NULL, '{');
        json_text(json, "kind", changes->findings.items[i].rule->name);
        write_place_and_message(&changes->findings.items[i], json);
        json_close(json, '}');
    }
    json_close(json, ']');
}
