/* Turns a line into a command. The line arrives in pieces and is never held whole: any amount of
 * blank space, or of zeros before a number, is valid and takes no memory. */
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

struct syntax {
    const char *usage;
    enum operand operand;
    const char *number; /* what the number after the operand is; NULL if there is none */
    unsigned least;
};

struct command {
    char letter;
    const struct syntax *syntax; /* NULL if the command is unknown */
    int number;
    uint64_t length;                /* of the operand, which `text` holds if it fits */
    char text[DISK_NAME_BYTES + 1]; /* a string; for B, a whole block padded with zeros */
};

/* Starts zeroed. */
struct parser {
    struct command command;
    unsigned words; /* begun so far */
    bool in_word;
    bool in_text; /* past B and its separator */
    bool has_sign, has_digit, has_junk;
};

void parser_feed(struct parser *parser, const uint8_t *bytes, size_t length);
/* Ends the line. The command stays in `parser->command` until parser_restart. */
enum line_fault parser_finish(struct parser *parser, const struct edition *edition);
void parser_restart(struct parser *parser);

/* The most bytes that an operand of this kind may have. */
size_t operand_limit(enum operand operand);

#endif
