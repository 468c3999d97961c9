/* Messages and host files, for the commands and the scripts alike. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "ecs150/fs.h"
#include "ecs150/test_fs/test_fs.h"
#include "lib/base/io.h"

const char *command_name;

bool complain(const char *message)
{
    fprintf(stderr, "thread_fs_%s: %s\n", command_name, message);
    return false;
}

bool complain_of_host(const char *system_call)
{
    perror(system_call);
    return false;
}

bool open_host_file(const char *path, int *fd, uint64_t *size)
{
    struct stat facts;
    *fd = open(path, O_RDONLY | O_NONBLOCK);
    if (*fd < 0)
        return complain_of_host("open");
    if (fstat(*fd, &facts) != 0) {
        complain_of_host("fstat");
    } else if (!S_ISREG(facts.st_mode)) {
        fprintf(stderr, "thread_fs_%s: Not a regular file: %s\n\n", command_name, path);
    } else {
        *size = (uint64_t)facts.st_size;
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
            return complain_of_host("read");
        const int count = fs_write(fd, chunk, got);
        *written = count < 0 ? -1 : *written + count;
        if (count <= 0 || (size_t)count < got)
            return true;
    }
}
