#include "fslab/verb.h"
#include "lib/inspect/findings.h"

static void write_rule(const struct call *call, const struct rule *rule)
{
    const unsigned code =
        format_has_mount_codes(call->format) ? edition_code(call->edition, rule) : 0;
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_text(call->json, "rule", rule->name);
        json_text(call->json, "severity", severity_name(rule->severity));
        json_text(call->json, "expected", rule->requirement);
        if (code != 0)
            json_number(call->json, "mount_code", code);
        json_close(call->json, '}');
        return;
    }
    output_format(call->out, "%-23s %-7s %s", rule->name, severity_name(rule->severity),
                  rule->requirement);
    if (code != 0)
        output_format(call->out, " (code %u)", code);
    output_char(call->out, '\n');
}

static int run(struct call *call)
{
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_open(call->json, "rules", '[');
    }
    for (size_t row = 0; row < call->format->rules.count; row++) {
        if (format_has_rule(call->format, row))
            write_rule(call, &call->format->rules.table[row]);
    }
    if (call->json != NULL) {
        json_close(call->json, ']');
        json_close(call->json, '}');
    }
    return EXIT_DONE;
}

const struct verb verb_rules = {
    .name = "rules",
    .synopsis = "--format F",
    .summary = "List the rules that check applies",
    .details = "",
    .example = "rules --format cmput379 --edition 2025",
    .options = REPORTING_OPTIONS,
    .required_options = OPTION(OPT_FORMAT),
    .run = run,
};
