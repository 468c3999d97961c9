/* The main function of fslab. It finds the verb, handles the options that all verbs share, and runs
 * the verb. */
#include <stdlib.h>
#include <time.h>

#include "fslab/verbs.h"

/* SOURCE_DATE_EPOCH replaces the current time. It also sets the time zone to UTC, because a format
 * may store local time. Returns false if the variable is not a number. */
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

/* Checks the command line and completes `call`. Returns 0, or the exit status of a usage error. */
static int prepare(struct call *call)
{
    const struct verb *verb = call->verb;
    for (int row = 0; row < OPT_COUNT; row++) {
        if ((verb->required_options & OPTION(row)) && call->arguments.values[row] == NULL)
            return usage_error(call, "--%s is required", fslab_options[row].name);
    }
    const int count = call->arguments.operand_count;
    if (count < verb->least_operands)
        return usage_error(call, "too few arguments");
    if (verb->most_operands != ANY_NUMBER && count > verb->most_operands)
        return usage_error(call, "too many arguments");

    const char *format = option_value(call, OPT_FORMAT);
    call->format = format != NULL ? format_named(format) : NULL;
    if (format != NULL && call->format == NULL) {
        struct output known = {0};
        list_formats(&known);
        const int status = usage_error(call, "there is no format '%s'; the formats are %s",
                                       escaped(format).text, output_string(&known));
        output_close(&known);
        return status;
    }
    const char *year = edition_year(option_value(call, OPT_EDITION));
    call->edition = edition_find(year);
    if (call->edition == NULL)
        return usage_error(call, NO_SUCH_EDITION, escaped(year).text);
    return read_clock(&call->now) ? 0 : usage_error(call, "SOURCE_DATE_EPOCH is not a number");
}

static int run_verb(struct console *console, const struct verb *verb, int count, char **words)
{
    struct call call = {.verb = verb, .console = console, .out = console->out, .operands = words};
    if (!options_parse(console, fslab_options, verb->options | UNIVERSAL_OPTIONS, count, words,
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

/* Returns the index of the verb, or `count` if there is none. Options may come before the verb. */
static int find_verb_word(int count, char **words)
{
    int at = 0;
    while (at < count && words[at][0] == '-' && words[at][1] != '\0') {
        const char *word = words[at++];
        for (int row = 0; row < OPT_COUNT && word[1] == '-'; row++)
            at += fslab_options[row].value_name != NULL && fslab_options[row].name != NULL &&
                  strcmp(word + 2, fslab_options[row].name) == 0;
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
        console_error(console, "there is no verb '%s'; did you mean '%s'? --help lists the verbs",
                      escaped(words[at]).text, (*verb)->name);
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
    console_open(&console, "fslab", argv[0]);
    const int status = dispatch(&console, argc - 1, argv + 1, &verb);
    if (console_close(&console))
        return status;
    if (verb->convention == LIKE_FSCK)
        return status | FSCK_TROUBLE;
    return verb->convention == LIKE_DIFF || status == EXIT_USAGE ? DIFF_TROUBLE : EXIT_FAILED;
}
