#include "lib/cli/options.h"

#include "lib/base/escape.h"

enum { HELP_COLUMN = 24 };

struct scan {
    struct console *console;
    const struct option *table;
    uint64_t allowed;
    char **next, **end;
    struct arguments *arguments;
};

/* Returns the row of an option, or -1 if it is unknown. Searches by `letter` if that is not 0, and
 * otherwise by the first `length` bytes of `name`. */
static int find_row(const struct scan *scan, char letter, const char *name, size_t length)
{
    for (int row = 0; row < MAX_OPTIONS; row++) {
        if (!(scan->allowed & OPTION(row)))
            continue;
        const struct option *option = &scan->table[row];
        if (letter != 0 ? option->letter == letter
                        : option->name != NULL && strlen(option->name) == length &&
                              memcmp(option->name, name, length) == 0)
            return row;
    }
    return -1;
}

/* Stores one option. `attached` is the value that was in the same word as the option, or NULL.
 * After a mistake, prints an error and returns false. */
static bool store_option(struct scan *scan, int row, const char *word, const char *attached)
{
    const char *error = NULL;
    if (row < 0)
        error = "is not a valid option";
    else if (scan->table[row].value_name == NULL && attached != NULL)
        error = "takes no value";
    else if (scan->table[row].value_name == NULL)
        scan->arguments->values[row] = "";
    else if (attached != NULL)
        scan->arguments->values[row] = attached;
    else if (scan->next < scan->end)
        scan->arguments->values[row] = *scan->next++;
    else
        error = "needs a value";
    if (error != NULL)
        console_error(scan->console, "'%s' %s; --help lists the options", escaped(word).text,
                      error);
    return error == NULL;
}

static bool parse_long_option(struct scan *scan, const char *word)
{
    const char *name = word + 2;
    const size_t length = strcspn(name, "=");
    return store_option(scan, find_row(scan, 0, name, length), word,
                        name[length] == '=' ? name + length + 1 : NULL);
}

static bool parse_short_options(struct scan *scan, const char *word)
{
    for (const char *letter = word + 1; *letter != '\0'; letter++) {
        const int row = find_row(scan, *letter, "", 0);
        if (row < 0 || scan->table[row].value_name != NULL)
            return store_option(scan, row, word, letter[1] != '\0' ? letter + 1 : NULL);
        store_option(scan, row, word, NULL);
    }
    return true;
}

bool options_parse(struct console *console, const struct option *table, uint64_t allowed, int count,
                   char **words, struct arguments *arguments)
{
    *arguments = (struct arguments){.operands = words};
    struct scan scan = {console, table, allowed, words, words + count, arguments};
    bool options_ended = false;
    while (scan.next < scan.end) {
        char *word = *scan.next++;
        if (options_ended || word[0] != '-' || word[1] == '\0')
            words[arguments->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else if (!(word[1] == '-' ? parse_long_option(&scan, word)
                                  : parse_short_options(&scan, word)))
            return false;
    }
    return true;
}

void options_describe(struct output *out, const struct option *table, uint64_t allowed)
{
    for (int row = 0; row < MAX_OPTIONS; row++) {
        if (!(allowed & OPTION(row)))
            continue;
        const struct option *option = &table[row];
        struct output label = {0};
        if (option->letter != 0)
            output_format(&label, "-%c%s", option->letter, option->name != NULL ? ", " : "");
        if (option->name != NULL)
            output_format(&label, "--%s", option->name);
        if (option->value_name != NULL)
            output_format(&label, " %s", option->value_name);
        output_format(out, "  %-*s%s\n", HELP_COLUMN - 2, output_string(&label), option->help);
        output_close(&label);
    }
}

bool parse_number(const char *text, uint64_t *number, const char **rest)
{
    *number = 0;
    for (*rest = text; **rest >= '0' && **rest <= '9'; (*rest)++) {
        const uint64_t digit = (uint64_t)(**rest - '0');
        if (*number > (UINT64_MAX - digit) / 10)
            return false;
        *number = *number * 10 + digit;
    }
    return *rest != text;
}

bool answer_help_or_version(struct console *console, const char *word, const char *help)
{
    const bool wants_help = strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
    const bool wants_version = strcmp(word, "--version") == 0;
    if (wants_help)
        output_text(console->out, help);
    if (wants_version)
        print_version(console);
    return wants_help || wants_version;
}
