/* fslab: finds the verb, and deals with what all verbs have in common. */
#include <stdlib.h>
#include <time.h>

#include "base/bytes.h"
#include "cmd/fslab/verb.h"

static const struct verb *const verbs[] = {
    &verb_mkfs, &verb_info,  &verb_ls,    &verb_cat,    &verb_put,   &verb_get,    &verb_mkdir,
    &verb_rm,   &verb_mv,    &verb_check, &verb_repair, &verb_rules, &verb_defrag, &verb_map,
    &verb_diff, &verb_mount, &verb_test,  &verb_gen,    &verb_hunt,  &verb_damage, &verb_replay,
};

static const struct option options[OPT_COUNT] = {
    [OPT_LONG] = {NULL, 'l', NULL, "show type, size, blocks, first block and time"},
    [OPT_ALL] = {"all", 'a', NULL, "show names that start with a dot"},
    [OPT_LIST_RECURSIVE] = {"recursive", 'R', NULL, "list subdirectories too"},
    [OPT_RECURSIVE] = {"recursive", 'r', NULL, "take directories, with all that is in them"},
    [OPT_PARENTS] = {"parents", 'p', NULL, "make missing parents; one that exists is no error"},
    [OPT_DRY_RUN] = {"dry-run", 'n', NULL, "print the same, and write nothing"},
    [OPT_NO_BACKUP] = {"no-backup", 0, NULL, "do not copy the image to IMAGE.bak first"},
    [OPT_SIZE] = {"size", 0, "BYTES", "the image's size; K, M or G may follow"},
    [OPT_FROM] = {"from", 0, "DIR", "fill the image with what is in this folder"},
    [OPT_FORCE] = {"force", 0, NULL, "replace a file that exists"},
    [OPT_SVG] = {"svg", 0, "FILE", "write a picture instead; - is standard output"},
    [OPT_FOREGROUND] = {"foreground", 'f', NULL, "stay in the foreground"},
    [OPT_TRACE] = {"trace", 'd', NULL, "as -f, and show each request on standard error"},
    [OPT_MOUNT] = {NULL, 'o', "ro", "mount read-only"},
    [OPT_SEED] = {"seed", 0, "N", "the same seed gives the same result everywhere; default 1"},
    [OPT_CASE_COUNT] = {"count", 0, "N", "how many cases; default 20"},
    [OPT_SECONDS] = {"seconds", 0, "S", "how long to search; default 15"},
    [OPT_TIMEOUT] = {"timeout", 0, "S", "seconds for one run; default 10, for hunt 3"},
    [OPT_JOBS] = {"jobs", 'j', "N", "cases to run at once; by default one for each processor"},
    [OPT_JUNIT] = {"junit", 0, "FILE", "also write the results as JUnit XML"},
    [OPT_RULE] = {"rule", 0, "RULE", "the rule to break; 'fslab rules' lists them"},
    [OPT_OPEN_POINTS] = {"open-points", 0, NULL, "also try what the handout leaves open"},
    [OPT_OUT] = {"out", 0, "PATH", "where the result goes"},
    [OPT_FORMAT] = {"format", 0, "F", "the image's format"},
    [OPT_EDITION] = {"edition", 0, "YEAR", "of CMPUT 379: " EDITION_YEARS},
    [OPT_JSON] = {"json", 0, NULL, "report as one JSON document"},
    [OPT_SYNC] = {"sync", 0, NULL, "make the change survive a power cut too"},
    [OPT_HELP] = {"help", 'h', NULL, "show this text"},
    [OPT_VERSION] = {"version", 0, NULL, "show the version"},
};

static const uint32_t universal_options = OPTION(OPT_HELP) | OPTION(OPT_VERSION);

static void list_formats(struct output *out)
{
    for (const struct format *const *format = formats; *format != NULL; format++)
        output_format(out, "%s%s", format == formats ? "" : ", ", (*format)->name);
}

static void print_overview(struct output *out)
{
    output_text(out, "Usage: fslab VERB [options] OPERAND...\n"
                     "Inspects, changes, checks and repairs the disk images of five courses.\n\n");
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        output_format(out, "  %-8s%s\n", verbs[i]->name, verbs[i]->summary);
    output_text(out, "\nFormats: ");
    list_formats(out);
    output_text(out, "\n'fslab VERB --help' describes a verb.\n\nExample:\n  fslab check disk0\n");
}

static void print_help(const struct verb *verb, struct output *out)
{
    static const char *const statuses[] = {
        [LIKE_CP] = "0 done, 1 failed, 2 bad usage",
        [LIKE_FSCK] = "0 clean, 1 repaired, 4 damage remains, 8 could not check, 16 bad usage",
        [LIKE_DIFF] = "0 nothing found, 1 found, 2 trouble",
    };
    output_format(out, "Usage: fslab %s %s\n%s.\n%s\nOptions:\n", verb->name, verb->synopsis,
                  verb->summary, verb->details);
    options_describe(out, options, verb->options | universal_options);
    if (verb->options & OPTION(OPT_FORMAT)) {
        output_text(out, "\nFormats: ");
        list_formats(out);
    }
    output_format(out, "\nExit status: %s.\n\nExample:\n  fslab %s\n", statuses[verb->convention],
                  verb->example);
}

/* Insertions, deletions, changes and swaps of neighbours, between the first letters of each. */
static size_t edit_distance(const char *one, const char *other)
{
    enum { LETTERS = 16 };
    const size_t rows = strnlen(one, LETTERS);
    const size_t columns = strnlen(other, LETTERS);
    size_t cost[LETTERS + 1][LETTERS + 1] = {{0}};
    for (size_t r = 0; r <= rows; r++) {
        for (size_t c = 0; c <= columns; c++) {
            uint64_t least = r + c;
            if (r > 0 && c > 0)
                least = min_u64(min_u64(cost[r - 1][c], cost[r][c - 1]) + 1,
                                cost[r - 1][c - 1] + ((one[r - 1] | 0x20) != other[c - 1]));
            if (r > 1 && c > 1 && one[r - 1] == other[c - 2] && one[r - 2] == other[c - 1])
                least = min_u64(least, cost[r - 2][c - 2] + 1);
            cost[r][c] = (size_t)least;
        }
    }
    return cost[rows][columns];
}

static const struct verb *nearest_verb(const char *word)
{
    const struct verb *nearest = verbs[0];
    for (size_t i = 1; i < COUNT_OF(verbs); i++) {
        if (edit_distance(word, verbs[i]->name) < edit_distance(word, nearest->name))
            nearest = verbs[i];
    }
    return nearest;
}

/* SOURCE_DATE_EPOCH fixes the time, and the zone with it, since one format stores local time. */
static bool read_clock(int64_t *now)
{
    const char *fixed = getenv("SOURCE_DATE_EPOCH");
    *now = time(NULL);
    if (fixed == NULL || fixed[0] == '\0')
        return true;
    uint64_t seconds;
    if (!parse_number(fixed, &seconds, &fixed) || *fixed != '\0' || seconds > INT64_MAX)
        return false;
    *now = (int64_t)seconds;
    return setenv("TZ", "UTC0", 1) == 0;
}

/* Returns 0, or the exit status for a call that cannot be made. */
static int prepare(struct call *call)
{
    const struct verb *verb = call->verb;
    for (int row = 0; row < OPT_COUNT; row++) {
        if ((verb->required_options & OPTION(row)) && call->arguments.values[row] == NULL)
            return usage_error(call, "--%s is needed", options[row].name);
    }
    const int count = call->arguments.operand_count;
    if (count < verb->least_operands)
        return usage_error(call, "too few operands");
    if (verb->most_operands != ANY_NUMBER && count > verb->most_operands)
        return usage_error(call, "too many operands");

    const char *format = option_value(call, OPT_FORMAT);
    call->format = format != NULL ? format_named(format) : NULL;
    if (format != NULL && call->format == NULL) {
        struct output known = {0};
        list_formats(&known);
        const int status = usage_error(call, "there is no format '%s'; there are %s",
                                       shown(format).text, output_string(&known));
        output_close(&known);
        return status;
    }
    const char *year = edition_year(option_value(call, OPT_EDITION));
    call->edition = edition_find(year);
    if (call->edition == NULL)
        return usage_error(call, "there is no edition '%s'; --edition and FS_EDITION take %s",
                           shown(year).text, EDITION_YEARS);
    return read_clock(&call->now) ? 0 : usage_error(call, "SOURCE_DATE_EPOCH is not a number");
}

static int run_verb(struct console *console, const struct verb *verb, int count, char **words)
{
    struct call call = {.verb = verb, .console = console, .out = console->out, .operands = words};
    if (!options_parse(console, options, verb->options | universal_options, count, words,
                       &call.arguments))
        return verb->convention == LIKE_FSCK ? FSCK_USAGE : EXIT_USAGE;
    if (has_option(&call, OPT_HELP)) {
        print_help(verb, console->out);
        return EXIT_DONE;
    }
    if (has_option(&call, OPT_VERSION)) {
        print_version(console);
        return EXIT_DONE;
    }
    struct json json = {.out = console->out};
    call.json = has_option(&call, OPT_JSON) ? &json : NULL;
    const int refusal = prepare(&call);
    return refusal != 0 ? refusal : verb->run(&call);
}

/* Options may come before the verb too. Returns its place, or `count`. */
static int find_verb_word(int count, char **words)
{
    int at = 0;
    while (at < count && words[at][0] == '-' && words[at][1] != '\0') {
        const char *word = words[at++];
        for (int row = 0; row < OPT_COUNT && word[1] == '-'; row++)
            at += options[row].value_name != NULL && options[row].name != NULL &&
                  strcmp(word + 2, options[row].name) == 0;
    }
    return at < count ? at : count;
}

static int without_verb(struct console *console, int count, char **words)
{
    if (count > 0 && strcmp(words[0], "--version") == 0) {
        print_version(console);
        return EXIT_DONE;
    }
    const bool asked = count > 0 && (strcmp(words[0], "--help") == 0 ||
                                     strcmp(words[0], "-h") == 0 || strcmp(words[0], "help") == 0);
    print_overview(asked ? console->out : console->err);
    return asked ? EXIT_DONE : EXIT_USAGE;
}

static int dispatch(struct console *console, int count, char **words, const struct verb **verb)
{
    const bool wants_help = count > 0 && strcmp(words[0], "help") == 0;
    const int at = wants_help ? 1 : find_verb_word(count, words);
    if (at >= count)
        return without_verb(console, count, words);
    *verb = nearest_verb(words[at]);
    if (strcmp((*verb)->name, words[at]) != 0) {
        console_error(console, "there is no verb '%s'; did you mean '%s'? --help lists them all",
                      shown(words[at]).text, (*verb)->name);
        return EXIT_USAGE;
    }
    if (wants_help) {
        print_help(*verb, console->out);
        return EXIT_DONE;
    }
    memmove(words + 1, words, (size_t)at * sizeof *words);
    return run_verb(console, *verb, count - 1, words + 1);
}

int main(int argc, char **argv)
{
    struct console console;
    const struct verb *verb = &verb_info;
    console_open(&console, "fslab");
    const int status = dispatch(&console, argc - 1, argv + 1, &verb);
    if (console_close(&console))
        return status;
    if (verb->convention == LIKE_FSCK)
        return status | FSCK_TROUBLE;
    return verb->convention == LIKE_DIFF || status == EXIT_USAGE ? DIFF_TROUBLE : EXIT_FAILED;
}
