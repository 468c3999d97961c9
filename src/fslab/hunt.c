#include "cmput379/grading/hunt.h"

#include <inttypes.h>

#include "cmput379/grading/save_case.h"
#include "cmput379/grading/unrecorded.h"
#include "fslab/grading.h"

enum { DEFAULT_SECONDS = 15, DEFAULT_TIMEOUT = 3, SHOWN_BYTES = 70, MOST_SHOWN_INODES = 12 };

static void write_disk(const uint8_t *image, const char *name, struct output *out)
{
    struct superblock super;
    unsigned used = 0;
    memcpy(&super, image, sizeof super);
    output_format(out, "\n%s starts with:\n", name);
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct inode inode = inode_get(&super, index);
        if (!inode.used || ++used > MOST_SHOWN_INODES)
            continue;
        output_format(out, "    inode %-3u %-20s %s\n", index,
                      escaped(inode_path(&super, index).text).text,
                      inode.is_directory ? "directory" : block_span(inode.start, inode.size).text);
    }
    if (used > MOST_SHOWN_INODES)
        output_format(out, "    and %u more entries\n", used - MOST_SHOWN_INODES);
    else if (used == 0)
        output_text(out, "    no files\n");
}

/* The rule of each kind of line, the last line's first. An M that only opens the script needs none.
 */
static const char *rule_at(const struct scenario *scenario, size_t line)
{
    const struct names *lines = &scenario->lines;
    const char *rule = handout_rule(lines->items[line], scenario->edition);
    for (size_t later = line + 1; later < lines->count; later++) {
        if (handout_rule(lines->items[later], scenario->edition) == rule)
            return NULL;
    }
    return line == 0 && lines->count > 1 && lines->items[0][0] == 'M' ? NULL : rule;
}

static void write_text(const struct call *call, struct hunt *hunt)
{
    const struct scenario *scenario = &hunt->scenario;
    struct output *out = call->out;
    output_format(out, "Found a difference in script %" PRIu64 ", and shrank it to:\n",
                  hunt->scripts);
    for (size_t i = 0; i < scenario->lines.count; i++)
        output_format(out, "    %2zu  %.*s%s\n", i + 1, SHOWN_BYTES, scenario->lines.items[i],
                      strlen(scenario->lines.items[i]) > SHOWN_BYTES ? "..." : "");
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        if (scenario->disks[disk] != NULL)
            write_disk(scenario->disks[disk], scenario_disk_name(disk).text, out);
    }
    output_text(out, "\nWhat was expected, and what happened:\n");
    output_indented(out, "    ", output_string(&hunt->verdict.explanation),
                    strlen(output_string(&hunt->verdict.explanation)));
    output_format(out, "\nThe handout's rule (%s edition):\n", scenario->edition->year);
    for (size_t line = scenario->lines.count; line-- > 0;)
        output_indented(out, "    ", rule_at(scenario, line) != NULL ? rule_at(scenario, line) : "",
                        strlen(rule_at(scenario, line) != NULL ? rule_at(scenario, line) : ""));
    output_format(out, "\nThe case is in %s; 'fslab test' runs it again.\n",
                  escaped(option_value(call, OPT_OUT)).text);
}

static void write_json(const struct call *call, struct hunt *hunt, struct json *json)
{
    const struct names *lines = &hunt->scenario.lines;
    json_open(json, NULL, '{');
    json_bool(json, "found", hunt->found);
    json_number(json, "scripts", (int64_t)hunt->scripts);
    json_text(json, "edition", call->edition->year);
    if (hunt->found) {
        json_text(json, "case", option_value(call, OPT_OUT));
        json_text(json, "outcome", outcome_name(hunt->verdict.outcome));
        json_text(json, "explanation", output_string(&hunt->verdict.explanation));
        json_open(json, "script", '[');
        for (size_t line = 0; line < lines->count; line++)
            json_text(json, NULL, lines->items[line]);
        json_close(json, ']');
        json_open(json, "rules", '[');
        for (size_t line = lines->count; line-- > 0;) {
            if (rule_at(&hunt->scenario, line) != NULL)
                json_text(json, NULL, rule_at(&hunt->scenario, line));
        }
        json_close(json, ']');
    }
    json_close(json, '}');
}

static int check_folder(const struct call *call, const char *folder, uint64_t seed)
{
    char *obstacle;
    int status = scenario_check_folder(folder, &obstacle);
    if (status == -ERR_NOT_OUR_FOLDER && !out_folder_has_record(folder) && was_hunted(folder, seed))
        status = 0;
    return grading_report_folder_failure(call, folder, obstacle, status);
}

/* The user may have changed the folder while the hunt ran, so it is checked again. */
static int save_case(const struct call *call, const char *folder, const struct hunt *hunt)
{
    const int status = check_folder(call, folder, hunt->seed);
    return status != 0 ? status
                       : console_report_failure(call->console, folder,
                                                scenario_save(&hunt->scenario, folder));
}

static bool hunt_and_report(const struct call *call, struct hunt *hunt)
{
    const char *folder = option_value(call, OPT_OUT);
    if (!take_number(call, OPT_SEED, 0, UINT64_MAX, &hunt->seed) ||
        !take_seconds(call, OPT_SECONDS, &hunt->seconds) ||
        check_folder(call, folder, hunt->seed) != 0 ||
        grading_report_failure(call, call->operands[0], hunt->runner, hunt_run(hunt)) != 0 ||
        (hunt->found && save_case(call, folder, hunt) != 0))
        return false;
    if (call->json != NULL)
        write_json(call, hunt, call->json);
    else if (hunt->found)
        write_text(call, hunt);
    else
        output_format(call->out, "No difference in %" PRIu64 " scripts of the %s edition.\n",
                      hunt->scripts, call->edition->year);
    return true;
}

static int run(struct call *call)
{
    struct runner runner;
    struct hunt hunt = {
        .runner = &runner,
        .seed = 1,
        .seconds = DEFAULT_SECONDS,
        .scenario = {.edition = call->edition, .open_points = has_option(call, OPT_OPEN_POINTS)}};
    const bool ran = grading_start(call, call->operands[0], DEFAULT_TIMEOUT, &runner) &&
                     hunt_and_report(call, &hunt);
    hunt_free(&hunt);
    runner_close(&runner);
    return !ran ? DIFF_TROUBLE : hunt.found ? DIFF_FOUND : DIFF_SAME;
}

const struct verb verb_hunt = {
    .name = "hunt",
    .synopsis = "[--seed N] [--seconds S] --out DIR PROGRAM",
    .summary = "Look for a short script on which somebody's fs is wrong",
    .details = "It leaves that script in DIR as a case. It keeps clear of what the handout leaves\n"
               "open. This is not a sandbox.\n",
    .example = "hunt --edition 2025 --out bug ./fs",
    .options = RUNNING_OPTIONS | OPTION(OPT_SEED) | OPTION(OPT_SECONDS) | OPTION(OPT_OUT) |
               OPTION(OPT_OPEN_POINTS),
    .required_options = OPTION(OPT_OUT),
    .least_operands = 1,
    .most_operands = 1,
    .convention = LIKE_DIFF,
    .run = run,
};
