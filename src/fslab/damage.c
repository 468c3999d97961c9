#include "lib/inspect/damage.h"

#include "fslab/access.h"
#include "fslab/differences.h"
#include "lib/disk/create.h"
#include "lib/inspect/findings.h"
#include "lib/volume/image_files.h"

static const struct rule *rule_named(const struct format *format, const char *name)
{
    for (size_t row = 0; row < format->rules.count; row++) {
        if (format_has_rule(format, row) && strcmp(format->rules.table[row].name, name) == 0)
            return &format->rules.table[row];
    }
    return NULL;
}

static int print_answer_key(const struct target *clean, const struct image *damaged,
                            const struct rule *rule)
{
    struct call *call = clean->call;
    bool is_recognised;
    struct report report = {0};
    int status =
        first_failure(format_is_recognised(formats, damaged->disk, damaged->format, &is_recognised),
                      damaged->volume->ops->check(damaged->volume, &report));
    bool differs;
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_text(call->json, "format", damaged->format->name);
        json_text(call->json, "rule", rule->name);
        json_bool(call->json, "needs_format_option", !is_recognised);
        status = first_failure(status,
                               print_differences(call, clean->volume, damaged->volume, &differs));
        findings_write_json(&report, call->json);
        json_close(call->json, '}');
    } else {
        output_format(call->out, "Rule broken: %s. %s\n\nWhat was changed:\n", rule->name,
                      rule->requirement);
        status = first_failure(status,
                               print_differences(call, clean->volume, damaged->volume, &differs));
        output_format(call->out, "\nWhat 'fslab check%s%s' finds:\n",
                      is_recognised ? "" : " --format ",
                      is_recognised ? "" : damaged->format->name);
        findings_write_text(&report, call->out);
    }
    report_free(&report);
    return status;
}

static int make_exercise(const struct target *clean, uint64_t seed, const struct rule *rule)
{
    struct call *call = clean->call;
    const char *path = option_value(call, OPT_OUT);
    struct disk *disk;
    struct image damaged;
    int status = target_report_failure(clean, path, image_files_protect(clean->path, path));
    if (status != 0)
        return status;
    status = damage(formats, &clean->image, seed, &rule, &disk);
    if (status == -ESRCH)
        console_error(
            call->console,
            "%s: no small change to this image breaks %s; try an image with a few more files and "
            "directories",
            escaped(clean->path).text, has_option(call, OPT_RULE) ? rule->name : "a rule");
    if (status != 0)
        return status == -ESRCH ? status : target_report_failure(clean, NULL, status);

    status = target_report_failure(clean, NULL, image_attach(&damaged, disk, clean->image.format));
    if (status == 0)
        status =
            console_report_failure(call->console, path, disk_save_copy(disk, path, true, false));
    if (status == 0)
        status = target_report_failure(clean, NULL, print_answer_key(clean, &damaged, rule));
    image_close(&damaged);
    return status;
}

static int run(struct call *call)
{
    uint64_t seed = 1;
    struct target clean;
    if (!take_number(call, OPT_SEED, 0, UINT64_MAX, &seed))
        return EXIT_USAGE;
    if (target_report_failure(&clean, NULL,
                              target_try_open(&clean, call, call->operands[0], DISK_READ)) != 0)
        return EXIT_FAILED;
    const char *name = option_value(call, OPT_RULE);
    const struct rule *rule = name != NULL ? rule_named(clean.image.format, name) : NULL;
    if (name != NULL && rule == NULL) {
        const char *format = clean.image.format->name;
        image_close(&clean.image);
        return usage_error(call, "there is no rule '%s'; 'fslab rules --format %s' lists them",
                           escaped(name).text, format);
    }
    const int status = target_report_failure(&clean, NULL, volume_check_writable(clean.volume));
    return target_finish(&clean, status == 0 ? make_exercise(&clean, seed, rule) : status);
}

const struct verb verb_damage = {
    .name = "damage",
    .synopsis = "[--seed N] [--rule RULE] --out NEW IMAGE",
    .summary = "Write a damaged copy of an image, and print the answer key",
    .details = "Without --rule, a rule is picked at random. NEW is replaced if it exists. IMAGE\n"
               "can be at most 1 GiB.\n",
    .example = "damage --seed 7 --rule shared-block --out exercise disk0",
    .options = REPORTING_OPTIONS | OPTION(OPT_SEED) | OPTION(OPT_RULE) | OPTION(OPT_OUT),
    .required_options = OPTION(OPT_OUT),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
