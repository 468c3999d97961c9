#include "cmput379/simulator/parser.h"

enum { COMMAND_WORD = 1, OPERAND_WORD, NUMBER_WORD, EXTRA_WORD };

static const struct syntax syntaxes['Z' - 'A' + 1] = {
    ['M' - 'A'] = {"M <disk name>", DISK_NAME, NULL, 0},
    ['C' - 'A'] = {"C <name> <size>", FILE_NAME, "size", 0},
    ['D' - 'A'] = {"D <name>", FILE_NAME, NULL, 0},
    ['R' - 'A'] = {"R <name> <block number>", FILE_NAME, "block number", 0},
    ['W' - 'A'] = {"W <name> <block number>", FILE_NAME, "block number", 0},
    ['B' - 'A'] = {"B <characters>", BUFFER_TEXT, NULL, 0},
    ['L' - 'A'] = {"L", NO_OPERAND, NULL, 0},
    ['E' - 'A'] = {"E <name> <new size>", FILE_NAME, "new size", 1},
    ['O' - 'A'] = {"O", NO_OPERAND, NULL, 0},
    ['Y' - 'A'] = {"Y <directory name>", FILE_NAME, NULL, 0},
};

size_t operand_limit(enum operand operand)
{
    return operand == FILE_NAME ? NAME_BYTES : operand == DISK_NAME ? DISK_NAME_BYTES : BLOCK_BYTES;
}

static const struct syntax *syntax_of(uint8_t letter)
{
    const bool known = letter >= 'A' && letter <= 'Z' && syntaxes[letter - 'A'].usage != NULL;
    return known ? &syntaxes[letter - 'A'] : NULL;
}

static void parse_number_byte(struct parser *parser, uint8_t byte)
{
    int *number = &parser->command.number;
    if (byte >= '0' && byte <= '9') {
        /* Stop adding digits once the number is out of range, so that it cannot overflow. */
        if (*number < BLOCK_COUNT)
            *number = *number * 10 + (byte - '0');
        parser->has_digit = true;
    } else if (byte == '+' && !parser->has_sign && !parser->has_digit) {
        parser->has_sign = true;
    } else {
        parser->has_non_digit = true;
    }
}

static bool is_blank(uint8_t byte)
{
    return byte == ' ' || byte == '\t';
}

/* Parses the word at `at`, which may go on in the next piece. Returns where it ends in this one. */
static size_t parse_word(struct parser *parser, const uint8_t *bytes, size_t at, size_t length)
{
    struct command *command = &parser->command;
    const bool starts_word = !parser->in_word;
    const unsigned word = parser->words + (starts_word && parser->words < EXTRA_WORD);
    const size_t start = at;
    parser->words = word;
    parser->in_word = true;
    if (word == OPERAND_WORD) {
        uint64_t stored = command->length;
        for (; at < length && !is_blank(bytes[at]); at++, stored++) {
            if (stored < DISK_NAME_BYTES)
                command->text[stored] = (char)bytes[at];
        }
        command->length = stored;
    } else if (word == NUMBER_WORD) {
        for (; at < length && !is_blank(bytes[at]); at++)
            parse_number_byte(parser, bytes[at]);
    } else {
        while (at < length && !is_blank(bytes[at]))
            at++;
    }
    if (word == COMMAND_WORD) {
        command->letter = (char)bytes[at - 1];
        command->syntax = starts_word && at == start + 1 ? syntax_of(bytes[start]) : NULL;
    }
    return at;
}

void parser_feed(struct parser *parser, const uint8_t *bytes, size_t length)
{
    struct command *command = &parser->command;
    size_t at = 0;
    while (at < length && !parser->in_text) {
        if (!is_blank(bytes[at]))
            at = parse_word(parser, bytes, at, length);
        if (at < length) {
            at++;
            parser->in_word = false;
            parser->in_text = command->syntax != NULL && command->syntax->operand == BUFFER_TEXT;
        }
    }
    if (at < length) {
        if (command->length + (length - at) <= BLOCK_BYTES)
            copy_many_bytes(command->text + command->length, bytes + at, length - at);
        command->length += length - at;
        parser->words = OPERAND_WORD;
    }
}

static enum line_fault finish_operand(struct command *command)
{
    const enum operand operand = command->syntax->operand;
    if (command->length > operand_limit(operand))
        return operand == BUFFER_TEXT ? LINE_LONG_TEXT : LINE_LONG_NAME;
    const size_t length = (size_t)command->length;
    if (operand == BUFFER_TEXT) {
        zero_many_bytes(command->text + length, BLOCK_BYTES - length);
        return LINE_VALID;
    }
    command->text[length] = '\0';
    /* A file's name ends at a NUL, as it does on the disk, but it must not be empty. A disk's name
     * must have no NUL, because the part before the NUL would name another file. */
    if (operand == FILE_NAME ? command->text[0] == '\0' : strlen(command->text) < length)
        return LINE_NUL_IN_NAME;
    return LINE_VALID;
}

enum line_fault parser_finish(struct parser *parser, const struct edition *edition)
{
    struct command *command = &parser->command;
    const struct syntax *syntax = command->syntax;
    if (parser->words == 0)
        return LINE_BLANK;
    if (syntax == NULL)
        return LINE_UNKNOWN_COMMAND;
    if (command->letter == 'E' && !edition->has_resize)
        return LINE_NOT_IN_EDITION;

    const unsigned wanted = syntax->number != NULL          ? NUMBER_WORD
                            : syntax->operand != NO_OPERAND ? OPERAND_WORD
                                                            : COMMAND_WORD;
    if (parser->words != wanted)
        return parser->words < wanted ? LINE_TOO_FEW_ARGUMENTS : LINE_TOO_MANY_ARGUMENTS;
    const enum line_fault fault = wanted >= OPERAND_WORD ? finish_operand(command) : LINE_VALID;
    if (fault != LINE_VALID || wanted < NUMBER_WORD)
        return fault;
    if (parser->has_non_digit || !parser->has_digit)
        return LINE_NOT_A_NUMBER;
    if (command->number < (int)syntax->minimum || command->number > LAST_BLOCK)
        return LINE_NUMBER_OUT_OF_RANGE;
    return LINE_VALID;
}

void parser_restart(struct parser *parser)
{
    parser->command.syntax = NULL;
    parser->command.number = 0;
    parser->command.length = 0;
    parser->words = 0;
    parser->in_word = parser->in_text = false;
    parser->has_sign = parser->has_digit = parser->has_non_digit = false;
}
