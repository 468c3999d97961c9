/* lib/cli has the code that the command-line programs share. Read it in this order:
 *
 *   program.h   this file: the standard streams, error messages, exit statuses and main
 *   options.h   parses options and operands
 *   save.h      writes an output file, without overwriting the image
 *   mounting.h  mounts an image, in the foreground or the background */
#ifndef FSLAB_LIB_CLI_PROGRAM_H
#define FSLAB_LIB_CLI_PROGRAM_H

#include "lib/disk/disk.h"

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

/* Standard output and standard error. If both go to the same file, they share a buffer, so that
 * their lines stay in order. */
struct console {
    const char *program;
    const char *invoked_as;
    struct output *out, *err;
    struct output buffers[2];
};

/* Also ignores SIGPIPE and SIGXFSZ. A closed pipe or a file size limit then causes an ordinary
 * error, so the program can print a message and remove its journal. */
void console_open(struct console *console, const char *program, const char *invoked_as);
/* Returns the status of standard output. */
int console_flush(struct console *console);
/* Prints "PROGRAM: " and the message as one line on standard error. */
void console_error(struct console *console, const char *format, ...) PRINTF_LIKE(2, 3);
/* If `status` is a failure, prints "PROGRAM: FILE: " and the cause. Returns `status`. */
int console_report_failure(struct console *console, const char *file, int status);
/* Prints a warning if the disk was opened with --sync but cannot be protected from a power cut. */
void console_warn_of_sync(struct console *console, const char *path, struct disk *disk);

/* Flushes both streams. If some output could not be written, reports that and returns false. */
bool console_close(struct console *console);

void print_version(struct console *console);

/* Does all the work of main. `run` gets the words after the program's name, and returns the exit
 * status. If `run` succeeds but its output cannot be written, the result is EXIT_FAILED. */
int program_main(const char *program, int (*run)(struct console *console, int count, char **words),
                 int argc, char **argv);

#endif
