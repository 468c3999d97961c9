#include "ecs150/driver/calls.h"

#include <stdlib.h>
#include <string.h>

#include "ecs150/driver/pattern.h"

enum { LARGEST_NUMBER = 999999999 };

/* Each letter is an argument: a descriptor, a name, an offset, a count or a pattern. */
static const struct {
    const char *word, *arguments;
} signatures[FUNCTION_COUNT] = {{"mount", "n"},  {"umount", ""},  {"info", ""},   {"ls", ""},
                                {"create", "n"}, {"delete", "n"}, {"open", "dn"}, {"close", "d"},
                                {"stat", "d"},   {"lseek", "do"}, {"read", "dc"}, {"write", "dcp"}};

const char *call_word(enum function function)
{
    return signatures[function].word;
}

static bool skip_text(const char **at, const char *text)
{
    const bool matches = strncmp(*at, text, strlen(text)) == 0;
    *at += matches ? strlen(text) : 0;
    return matches;
}

static bool take_digits(const char **at, int most, int *number)
{
    char *end;
    const long value = strtol(*at, &end, 10);
    const bool is_valid = **at >= '0' && **at <= '9' && value <= most;
    *number = is_valid ? (int)value : 0;
    *at = end;
    return is_valid;
}

static bool take_descriptor(const char **at, struct library_call *call)
{
    if (skip_text(at, "fd")) {
        call->fd_kind = FD_VARIABLE;
        if (!take_digits(at, FD_VARIABLES - 1, &call->fd))
            return false;
        call->last_fd = call->fd;
        return !skip_text(at, "..") ||
               (take_digits(at, FD_VARIABLES - 1, &call->last_fd) && call->last_fd >= call->fd);
    }
    if (skip_text(at, "all")) {
        call->fd_kind = FD_IF_OPEN;
        call->last_fd = FD_VARIABLES - 1;
        return call->function != CALL_OPEN;
    }
    const int sign = skip_text(at, "-") ? -1 : 1;
    const bool is_number = take_digits(at, LARGEST_NUMBER, &call->fd);
    call->fd_kind = FD_NUMBER;
    call->last_fd = call->fd *= sign;
    return is_number && call->function != CALL_OPEN;
}

static bool take_argument(char kind, const char **at, struct library_call *call)
{
    const size_t length = strlen(*at);
    if (kind == 'd')
        return take_descriptor(at, call);
    if (kind == 'n' && length > 0 && length <= MOST_NAME_BYTES) {
        memcpy(call->name, *at, length);
        *at += length;
        return true;
    }
    if (kind == 'p' && **at >= 'A' && **at <= 'Z') {
        call->pattern = *(*at)++;
        return true;
    }
    int number = 0;
    const bool is_number = (kind == 'o' || kind == 'c') &&
                           take_digits(at, kind == 'c' ? MOST_CALL_BYTES : LARGEST_NUMBER, &number);
    call->number = (size_t)number;
    return is_number;
}

bool call_parse(const char *line, struct library_call *call)
{
    const size_t length = strcspn(line, " ");
    memset(call, 0, sizeof *call);
    while (call->function < FUNCTION_COUNT &&
           (strlen(call_word(call->function)) != length ||
            strncmp(line, call_word(call->function), length) != 0))
        call->function++;
    if (call->function == FUNCTION_COUNT)
        return false;
    line += length;
    for (const char *kind = signatures[call->function].arguments; *kind != '\0'; kind++) {
        if (!skip_text(&line, " ") || !take_argument(*kind, &line, call))
            return false;
    }
    return *line == '\0';
}

void call_write_string(const char *bytes, size_t length, FILE *out)
{
    putc('"', out);
    for (size_t i = 0; i < length; i++) {
        const char byte = bytes[i];
        if (byte == '\n')
            fputs("\\n", out);
        else if (byte == '"' || byte == '\\')
            fprintf(out, "\\%c", byte);
        else if (byte < ' ' || byte > '~')
            fprintf(out, "\\%03o", (unsigned)(unsigned char)byte);
        else
            putc(byte, out);
    }
    putc('"', out);
}

void call_write(const struct library_call *call, FILE *out)
{
    if (call->function == CALL_OPEN)
        fprintf(out, "fd[%d] = ", call->fd);
    fprintf(out, "fs_%s(", call_word(call->function));
    if (call->name[0] != '\0')
        call_write_string(call->name, strlen(call->name), out);
    else if (call->fd_kind == FD_NUMBER)
        fprintf(out, "%d", call->fd);
    else if (call->fd_kind != FD_NONE)
        fprintf(out, "fd[%d]", call->fd);
    if (call->function == CALL_READ)
        fputs(", buffer", out);
    if (call->function == CALL_WRITE)
        fprintf(out, ", data('%c')", call->pattern);
    if (call->function >= CALL_LSEEK)
        fprintf(out, ", %zu", call->number);
    putc(')', out);
}
