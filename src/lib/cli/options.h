/* Parses a command line. Options may come before or after the operands. A long option is written
 * `--name value` or `--name=value`. Short flags may be combined, as in `-lR`. `--` ends the
 * options. */
#ifndef FSLAB_LIB_CLI_OPTIONS_H
#define FSLAB_LIB_CLI_OPTIONS_H

#include "lib/cli/program.h"

struct option {
    const char *name;       /* without dashes; may be NULL */
    char letter;            /* may be 0 */
    const char *value_name; /* NULL for a flag */
    const char *help;
};

enum { MAX_OPTIONS = 64 };

struct arguments {
    const char *values[MAX_OPTIONS]; /* by row of the table: NULL if absent, "" for a flag */
    char **operands;
    int operand_count;
};

/* A set of options is a bit mask: bit n stands for row n of the table. */
#define OPTION(row) (UINT64_C(1) << (row))

/* Parses `count` words, and moves the operands to the front of `words`. `allowed` is the set of
 * options to accept. After a mistake, prints an error and returns false. */
bool options_parse(struct console *console, const struct option *table, uint64_t allowed, int count,
                   char **words, struct arguments *arguments);
void options_describe(struct output *out, const struct option *table, uint64_t allowed);

/* Parses the decimal digits at the start of `text`, and points `*rest` after them. Returns false if
 * there is no digit, or the number is too large. */
bool parse_number(const char *text, uint64_t *number, const char **rest);
/* For a program without other options. If `word` is -h, --help or --version, prints the answer and
 * returns true. */
bool answer_help_or_version(struct console *console, const char *word, const char *help);

#endif
