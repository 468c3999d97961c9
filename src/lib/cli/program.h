/* What every main shares. */
#ifndef FSLAB_LIB_CLI_PROGRAM_H
#define FSLAB_LIB_CLI_PROGRAM_H

#include "lib/disk/disk.h"

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

/* The standard streams. If both lead to one file they share a buffer, which keeps lines in order.
 */
struct console {
    const char *program;
    const char *invoked_as;
    struct output *out, *err;
    struct output buffers[2];
};

/* Also turns a closed pipe and a file-size limit from signals into errors, so that they end in a
 * message and leave no journal behind. */
void console_open(struct console *console, const char *program, const char *invoked_as);
/* Returns the status of standard output. */
int console_flush(struct console *console);
/* "PROGRAM: " and the line, on standard error. */
void console_error(struct console *console, const char *format, ...) PRINTF_LIKE(2, 3);
/* "PROGRAM: FILE: " and the cause, if `status` is a failure. Returns `status`. */
int console_report_failure(struct console *console, const char *file, int status);
/* Says so if the disk was opened with --sync, and cannot keep that promise. */
void console_warn_of_sync(struct console *console, const char *path, struct disk *disk);

/* Reports output that could not be written, and then returns false. */
bool console_close(struct console *console);

void print_version(struct console *console);

/* A whole main. `run` gets the words after the program's name, and returns the exit status. Output
 * that could not be written turns success into EXIT_FAILED. */
int program_main(const char *program, int (*run)(struct console *console, int count, char **words),
                 int argc, char **argv);

#endif
