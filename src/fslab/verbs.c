#include "fslab/verbs.h"

#include "lib/base/spelling.h"

static const struct verb *const verbs[] = {
    &verb_mkfs,   &verb_info, &verb_ls,   &verb_cat,    &verb_put,    &verb_get,
    &verb_mkdir,  &verb_rm,   &verb_mv,   &verb_check,  &verb_repair, &verb_rules,
    &verb_defrag, &verb_map,  &verb_dump, &verb_diff,   &verb_mount,  &verb_grade,
    &verb_test,   &verb_gen,  &verb_hunt, &verb_damage, &verb_replay,
};

void list_formats(struct output *out)
{
    for (const struct format *const *format = formats; *format != NULL; format++)
        output_format(out, "%s%s", format == formats ? "" : ", ", (*format)->name);
}

void print_overview(struct output *out)
{
    output_text(out,
                "Usage: fslab VERB [options] OPERAND...\n"
                "Inspects, changes, checks and repairs the disk images used in OS courses.\n\n");
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        output_format(out, "  %-8s%s\n", verbs[i]->name, verbs[i]->summary);
    output_text(out, "\nFormats: ");
    list_formats(out);
    output_text(
        out,
        "\nRun 'fslab VERB --help' for the options of a verb.\n\nExample:\n  fslab check disk0\n");
}

void print_help(const struct verb *verb, struct output *out)
{
    static const char *const statuses[] = {
        [LIKE_CP] = "0 done, 1 failed, 2 bad usage",
        [LIKE_FSCK] = "0 clean, 1 repaired, 4 damage remains, 8 could not check, 16 bad usage",
        [LIKE_DIFF] = "0 no difference, 1 a difference was found, 2 could not compare",
    };
    output_format(out, "Usage: fslab %s %s\n%s.\n%s\nOptions:\n", verb->name, verb->synopsis,
                  verb->summary, verb->details);
    options_describe(out, fslab_options, verb->options | UNIVERSAL_OPTIONS);
    if (verb->options & OPTION(OPT_FORMAT)) {
        output_text(out, "\nFormats: ");
        list_formats(out);
    }
    output_format(out, "\nExit status: %s.\n\nExample:\n  fslab %s\n", statuses[verb->convention],
                  verb->example);
}

const struct verb *nearest_verb(const char *word)
{
    static const struct {
        const char *word;
        const struct verb *verb;
    } other_names[] = {{"fsck", &verb_check},  {"fix", &verb_repair},  {"format", &verb_mkfs},
                       {"create", &verb_mkfs}, {"cp", &verb_put},      {"copy", &verb_put},
                       {"add", &verb_put},     {"extract", &verb_get}, {"delete", &verb_rm},
                       {"remove", &verb_rm},   {"rmdir", &verb_rm},    {"rename", &verb_mv},
                       {"list", &verb_ls},     {"df", &verb_info}};
    for (size_t i = 0; i < COUNT_OF(other_names); i++) {
        if (strcmp(word, other_names[i].word) == 0)
            return other_names[i].verb;
    }
    const struct verb *nearest = verbs[0];
    for (size_t i = 1; i < COUNT_OF(verbs); i++) {
        if (nearer_word(word, nearest->name, verbs[i]->name) == verbs[i]->name)
            nearest = verbs[i];
    }
    return nearest;
}
