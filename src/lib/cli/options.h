/* Command lines: options before or after operands, `--name value` or `--name=value`, short flags
 * alone or bundled, and `--` to end them. */
#ifndef FSLAB_LIB_CLI_OPTIONS_H
#define FSLAB_LIB_CLI_OPTIONS_H

#include "lib/cli/program.h"

struct option {
    const char *name;       /* without dashes; may be NULL */
    char letter;            /* may be 0 */
    const char *value_name; /* NULL for a flag */
    const char *help;
};

enum { MAX_OPTIONS = 32 };

struct arguments {
    const char *values[MAX_OPTIONS]; /* by row of the table: NULL if absent, "" for a flag */
    char **operands;
    int operand_count;
};

/* Which rows of a table are on offer: bit n for row n. */
#define OPTION(row) (UINT32_C(1) << (row))

/* Parses `count` words, moving the operands to their front. Says what is wrong, if anything is. */
bool options_parse(struct console *console, const struct option *table, uint32_t offered, int count,
                   char **words, struct arguments *arguments);
void options_describe(struct output *out, const struct option *table, uint32_t offered);

/* Plain decimal digits, followed by whatever `*rest` then points to. */
bool parse_number(const char *text, uint64_t *number, const char **rest);
/* For a program without options. Returns whether the word asked for either. */
bool answer_help_or_version(struct console *console, const char *word, const char *help);

#endif
