/* test_fs.x is a version of the course's test program for libfs.a. It reaches the disk only through
 * the library's public functions, and prints with stdio as the library does. A function that
 * returns false has already printed the reason.
 *
 * Read the folder in this order:
 *
 *   main.c      the commands: info, ls, add, rm, cat, stat and script
 *   script.c    runs a script
 *   host.c      prints errors, and reads host files (ordinary files outside the disk)
 *   warnings.c  warns about common mistakes in a script */
#ifndef FSLAB_ECS150_TEST_FS_TEST_FS_H
#define FSLAB_ECS150_TEST_FS_TEST_FS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The name of the running command, for error messages. */
extern const char *command_name;

/* These print an error on stderr and return false. print_system_error uses errno. */
bool print_error(const char *message);
bool print_system_error(const char *system_call);

/* Opens a regular file for reading, and gets its size. */
bool open_host_file(const char *path, int *fd, uint64_t *size);
/* Copies the host file into the open file `fd`, until it ends or the disk is full. Sets `*written`
 * to the number of bytes copied, or to -1 if fs_write failed. */
bool copy_in(int host_fd, int fd, int64_t *written);

enum { SCRIPT_LINE_BYTES = 1024, SCRIPT_MAX_FIELDS = 4 };

/* Splits the line at its tabs into `count` fields. Fields that the line does not have are NULL. */
void split_fields(char *line, char **fields, size_t count);
/* Like atoi, but a number that overflows is not undefined behaviour. */
int script_number(const char *text);
bool run_script(const char *disk, const char *script_path);
/* Prints warnings on stderr about lines that probably do not do what their author meant. */
void warn_about_script(const char *path);

#endif
