/* Prints errors and reads host files. Both the commands and the scripts use these functions. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "ecs150/fs.h"
#include "ecs150/test_fs/test_fs.h"
#include "lib/base/io.h"

const char *command_name;

bool print_error(const char *message)
{
    fprintf(stderr, "thread_fs_%s: %s\n", command_name, message);
    return false;
}

bool print_system_error(const char *system_call)
{
    perror(system_call);
    return false;
}

bool open_host_file(const char *path, int *fd, uint64_t *size)
{
    struct stat file_info;
    *fd = open(path, O_RDONLY | O_NONBLOCK);
    if (*fd < 0)
        return print_system_error("open");
    if (fstat(*fd, &file_info) != 0) {
        print_system_error("fstat");
    } else if (!S_ISREG(file_info.st_mode)) {
        fprintf(stderr, "thread_fs_%s: Not a regular file: %s\n\n", command_name, path);
    } else {
        *size = (uint64_t)file_info.st_size;
        return true;
    }
    close(*fd);
    return false;
}

bool copy_in(int host_fd, int fd, int64_t *written)
{
    static char chunk[256 * 1024];
    for (*written = 0;;) {
        size_t got;
        if (read_some(host_fd, chunk, sizeof chunk, &got) != 0)
            return print_system_error("read");
        const int count = fs_write(fd, chunk, got);
        *written = count < 0 ? -1 : *written + count;
        if (count <= 0 || (size_t)count < got)
            return true;
    }
}
