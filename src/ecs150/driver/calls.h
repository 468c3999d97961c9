/* This folder is the driver: the program that fslab links with a student's libfs.a. It travels
 * inside fslab as source text, and so it includes nothing of fslab's from outside this folder.
 *
 *   calls.h       this file: a script's lines, and the C calls that they stand for
 *   transcript.h  makes the calls, and writes a line about each. fslab also uses it for the
 *                 expected lines.
 *   main.c        the driver's main function
 *   helpers.h     is saved beside each main.c that fslab writes for a student
 *
 * A script has one call on each line:
 *
 *   mount DISK     umount          info         ls           create NAME     delete NAME
 *   open FD NAME   close FD        stat FD      lseek FD N   read FD N       write FD N LETTER
 *
 * A NAME is the rest of the line. LETTER names a pattern of pattern.h. FD is one of these:
 *
 *   fd3        the variable fd[3], which `open` sets. It starts as -1.
 *   fd0..31    the call is made for each of these variables in turn
 *   all        the call is made for each variable that holds an open descriptor
 *   -1, 40     that very number */
#ifndef FSLAB_ECS150_DRIVER_CALLS_H
#define FSLAB_ECS150_DRIVER_CALLS_H

#include <stdbool.h>
#include <stdio.h>

enum function {
    CALL_MOUNT,
    CALL_UMOUNT,
    CALL_INFO,
    CALL_LS,
    CALL_CREATE,
    CALL_DELETE,
    CALL_OPEN,
    CALL_CLOSE,
    CALL_STAT,
    CALL_LSEEK,
    CALL_READ,
    CALL_WRITE,
    FUNCTION_COUNT
};

enum { FD_VARIABLES = 40, MOST_NAME_BYTES = 255 };

struct library_call {
    enum function function;
    enum { FD_NONE, FD_VARIABLE, FD_IF_OPEN, FD_NUMBER } fd_kind;
    int fd, last_fd; /* the first and last variable, or twice the number */
    size_t number;   /* an offset or a count */
    char pattern;
    char name[MOST_NAME_BYTES + 1];
};

/* The function's name, without "fs_". */
const char *call_word(enum function function);
/* Returns false if the line, which has no newline, is not a call. */
bool call_parse(const char *line, struct library_call *call);
/* Writes the call for its first variable, as a C expression. */
void call_write(const struct library_call *call, FILE *out);
/* Writes a C string literal. */
void call_write_string(const char *bytes, size_t length, FILE *out);

#endif
