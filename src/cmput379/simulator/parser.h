/* Turns a line of a script into a command. The line arrives in pieces, and the parser never stores
 * the whole line. So a line may have any number of spaces, or of zeros before a number. */
#ifndef FSLAB_CMPUT379_SIMULATOR_PARSER_H
#define FSLAB_CMPUT379_SIMULATOR_PARSER_H

#include "cmput379/format/edition.h"
#include "cmput379/format/superblock.h"

enum { DISK_NAME_BYTES = 4096 };

enum line_fault {
    LINE_VALID,
    LINE_BLANK,
    LINE_UNKNOWN_COMMAND,
    LINE_NOT_IN_EDITION,
    LINE_TOO_FEW_ARGUMENTS,
    LINE_TOO_MANY_ARGUMENTS,
    LINE_LONG_NAME,
    LINE_NUL_IN_NAME,
    LINE_NOT_A_NUMBER,
    LINE_NUMBER_OUT_OF_RANGE,
    LINE_LONG_TEXT
};

enum operand { NO_OPERAND, FILE_NAME, DISK_NAME, BUFFER_TEXT };

/* The form of one command: its letter, then perhaps an operand, then perhaps a number. */
struct syntax {
    const char *usage;
    enum operand operand;
    const char *number; /* what the number means, such as "size"; NULL if there is none */
    unsigned minimum;   /* the smallest valid number */
};

struct command {
    char letter;
    const struct syntax *syntax; /* NULL if the command is unknown */
    int number;
    uint64_t length;                /* the operand's length, even if it is too long for `text` */
    char text[DISK_NAME_BYTES + 1]; /* the operand; for B, a whole block padded with zeros */
};

/* Zero this struct before the first line. */
struct parser {
    struct command command;
    unsigned words; /* how many words have started */
    bool in_word;
    bool in_text; /* reading the text of a B command */
    bool has_sign, has_digit, has_non_digit;
};

/* Parses the next piece of the current line. */
void parser_feed(struct parser *parser, const uint8_t *bytes, size_t length);
/* Ends the line. Returns LINE_VALID, LINE_BLANK, or what is wrong with the line. The command stays
 * in `parser->command` until parser_restart. */
enum line_fault parser_finish(struct parser *parser, const struct edition *edition);
void parser_restart(struct parser *parser);

/* Returns the maximum length in bytes of this kind of operand. */
size_t operand_limit(enum operand operand);

#endif
