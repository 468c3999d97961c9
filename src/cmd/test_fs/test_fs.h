/* test_fs.x: the course's tester for the ECS 150 library. It uses only the public interface, and
 * stdio as that does. A function here that returns false has said why. */
#ifndef FSLAB_CMD_TEST_FS_TEST_FS_H
#define FSLAB_CMD_TEST_FS_TEST_FS_H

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

bool run_script(const char *disk, const char *script_path);

#endif
