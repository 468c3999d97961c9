/* test_fs.x: the course's tester for the ECS 150 library. It uses only the public interface, and
 * stdio as that does. A function here that returns false has said why. */
#ifndef FSLAB_ECS150_TEST_FS_TEST_FS_H
#define FSLAB_ECS150_TEST_FS_TEST_FS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Of the command that is running, for messages. */
extern const char *command_name;

/* These return false. */
bool complain(const char *message);
bool complain_of_host(const char *system_call);

bool open_host_file(const char *path, int *fd, uint64_t *size);
/* Copies from the host file for as long as it fits. `*written` is -1 if fs_write failed. */
bool copy_in(int host_fd, int fd, int64_t *written);

enum { SCRIPT_LINE_BYTES = 1024, SCRIPT_MOST_FIELDS = 4 };

/* Cuts the line at its tabs, and fills all `count` fields: with NULL past the last. */
void split_fields(char *line, char **fields, size_t count);
/* As atoi, but defined for numbers that overflow. */
int script_number(const char *text);
bool run_script(const char *disk, const char *script_path);
/* Says on standard error where the script is not read as its author probably meant. */
void warn_about_script(const char *path);

#endif
