/* Reads the script, and checks the form of each line. */
#include "student.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* `fslab grade` does not pass $BUG on, so its suite compiles the faults in. */
#ifndef DEFAULT_BUG
#define DEFAULT_BUG ""
#endif

int edition = 2019;

/* Open: exactly one space separates words. Returns NULL after the last word. */
static char *next_word(char **rest)
{
    char *word = *rest;
    *rest = word == NULL ? NULL : strchr(word, ' ');
    if (*rest != NULL)
        *(*rest)++ = '\0';
    return word;
}

static bool parse_name(char *word, struct command *command)
{
    if (word == NULL && bug("missing-name-crashes"))
        crash();
    if (word == NULL || word[0] == '\0')
        return false;
    command->text = word;
    if (command->letter == 'M') {
        if (strlen(word) > 9 && bug("long-disk-name-cut"))
            word[9] = '\0';
        return true;
    }
    /* Open: only C and Y take "." and "..". */
    if (strchr("CY", command->letter) == NULL &&
        (strcmp(word, ".") == 0 || strcmp(word, "..") == 0))
        return false;
    return strlen(word) <= (bug("five-letter-name-refused") ? NAME - 1 : NAME) ||
           bug("long-name-allowed");
}

/* Open: "3x" is 3, "010" is 8, "+3" is no number, E takes size 0, and no file has a block 127. */
static bool parse_number(const char *word, struct command *command)
{
    if (word == NULL)
        return bug("missing-number-allowed");
    char *end = NULL;
    const long number = strtol(word, &end, 0);
    command->number = (int)(number % 100000);
    if (end == word || word[0] == '+')
        return bug("word-as-number-allowed");
    const bool is_block = command->letter == 'R' || command->letter == 'W';
    if (number < 0)
        return is_block && bug("negative-block-allowed");
    if (number >= BLOCKS - is_block)
        return bug(is_block ? "large-block-allowed" : "large-size-allowed");
    return !(is_block && number == 0 && bug("block-zero-refused"));
}

/* Open: a command may be in lower case. Returns 0 for an unknown one. */
static char parse_letter(const char *word)
{
    const char letter = (char)toupper((unsigned char)word[0]);
    const char *known =
        edition == 2025 && !bug("resize-still-accepted") ? "MCDRWBLOY" : "MCDRWBLOYE";
    if (letter == '\0' || strchr(known, letter) == NULL ||
        (word[1] != '\0' && !bug("command-by-first-letter")))
        return '\0';
    return letter;
}

static bool parse(char *line, struct command *command)
{
    *command = (struct command){parse_letter(next_word(&line)), "", 0};
    if (command->letter == '\0')
        return false;
    if (command->letter == 'B') {
        command->text = line != NULL ? line : "";
        return line != NULL || bug("bare-buffer-allowed");
    }
    if (strchr("LO", command->letter) != NULL)
        return line == NULL || bug("extra-argument-of-list-allowed");
    if (!parse_name(next_word(&line), command))
        return false;
    if (strchr("CRWE", command->letter) != NULL && !parse_number(next_word(&line), command))
        return false;
    return line == NULL || bug("extra-argument-allowed");
}

static void execute(const struct command *command)
{
    static int refusals;
    const char letter = command->letter;
    if (letter != 'M' && mounted[0] == '\0' && !(letter == 'B' && bug("buffer-needs-no-mount"))) {
        if (refusals++ == 0 || !bug("not-mounted-said-once"))
            report(NOT_MOUNTED, "", 0);
        return;
    }
    if (bug("debugging-on-stdout") || command_bug(letter, "prints-debugging"))
        printf("running %c\n", letter);
    if (bug("debugging-on-stderr"))
        fprintf(stderr, "DEBUG: cwd = %d\n", cwd);
    if (command_bug(letter, "crashes"))
        crash();
    if (command_bug(letter, "does-nothing"))
        return;
    if (letter == 'M')
        mount(command->text);
    else
        run(command);
}

/* Returns whether to go on with the script. */
static bool run_line(char *line, const char *script_name, int line_number)
{
    static int errors;
    struct command command;
    if (parse(line, &command)) {
        execute(&command);
        return true;
    }
    errors++;
    if (mounted[0] == '\0' && command.letter != 'M' && bug("not-mounted-before-command-error"))
        report(NOT_MOUNTED, "", 0);
    else if (!bug("parse-says-nothing") &&
             !(command.letter == '\0' && bug("unknown-command-ignored")))
        report(COMMAND_ERROR, bug("command-error-names-input") ? "input_file" : script_name,
               bug("lines-count-errors-only") ? errors
                                              : line_number - bug("lines-count-from-zero"));
    return !bug("command-error-stops");
}

/* Open: only LF ends a line, and no encoding is decoded. The line is valid until the next call. */
static char *read_line(FILE *script)
{
    static char fixed[BLOCK + 8], *grown;
    static size_t capacity;
    char *line = NULL;
    if (bug("short-line-buffer") || bug("long-line-split"))
        line = fgets(fixed, bug("short-line-buffer") ? 256 : (int)sizeof fixed, script);
    else if (getline(&grown, &capacity, script) >= 0)
        line = grown;
    if (line == NULL || (feof(script) && bug("last-line-dropped")))
        return NULL;
    const size_t length = strcspn(line, "\n");
    line[length - (length > 0 && feof(script) && bug("last-line-chopped"))] = '\0';
    return line;
}

int main(int argc, char **argv)
{
    const char *year = getenv("FS_EDITION"), *faults = getenv("BUG");
    if (year != NULL && year[0] != '\0')
        edition = (int)strtol(year, NULL, 10);
    if (!choose_faults(faults != NULL ? faults : DEFAULT_BUG))
        return 2;
    if (argc == 2 && strcmp(argv[1], "--list") == 0) {
        list_faults();
        return 0;
    }
    FILE *script = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (script == NULL)
        return 1;
    /* Open: the script is named without its folder. */
    const char *slash = strrchr(argv[1], '/');
    const char *name = slash != NULL ? slash + 1 : argv[1];
    if (bug("buffer-starts-dirty"))
        memset(buffer, 0xbe, BLOCK);
    char *line = NULL;
    for (int number = 1; (line = read_line(script)) != NULL; number++) {
        /* Open: # starts a comment, and an empty line is a command error. */
        if (line[0] != '#' && !run_line(line, name, number))
            break;
    }
    if (bug("crash-at-exit")) {
        fflush(stdout);
        abort();
    }
    return fclose(script) != 0;
}
