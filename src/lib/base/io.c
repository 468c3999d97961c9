#include "lib/base/io.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"

/* Returns whether to repeat the call that just failed. An inherited descriptor may be non-blocking,
 * so after EAGAIN this waits until the descriptor is ready. */
static bool should_retry(int fd, short event)
{
    struct pollfd ready = {.fd = fd, .events = event};
    if (errno == EAGAIN && poll(&ready, 1, -1) >= 0)
        return true;
    return errno == EINTR;
}

int read_some(int fd, void *bytes, size_t capacity, size_t *got)
{
    *got = 0;
    for (;;) {
        const ssize_t count = read(fd, bytes, capacity);
        if (count >= 0) {
            *got = (size_t)count;
            return 0;
        }
        if (!should_retry(fd, POLLIN))
            return status_from_errno();
    }
}

int write_all(int fd, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        const ssize_t count = write(fd, (const char *)bytes + done, length - done);
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            return -EIO;
        else if (!should_retry(fd, POLLOUT))
            return status_from_errno();
    }
    return 0;
}

int write_sparse(int fd, const void *bytes, size_t length)
{
    const uint8_t *data = bytes;
    int status = 0;
    size_t start = 0;
    size_t end = 0;
    while (status == 0 && next_data_run(data, length, &start, &end))
        status = start == 0 || lseek(fd, (off_t)start, SEEK_SET) >= 0
                     ? write_all(fd, data + start, end - start)
                     : status_from_errno();
    if (status == 0 && end < length && ftruncate(fd, (off_t)length) != 0)
        status = status_from_errno();
    return status;
}

void reserve_standard_descriptors(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        /* open returns the lowest free descriptor, which is `fd`. If /dev/null is missing, the root
         * folder serves as the placeholder. */
        if (fcntl(fd, F_GETFD) < 0 && errno == EBADF &&
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            open("/", O_RDONLY);
    }
}

int write_file(const char *path, const void *bytes, size_t length)
{
    const int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (fd < 0)
        return status_from_errno();
    const int status = write_all(fd, bytes, length);
    return close(fd) == 0 ? status : first_failure(status, status_from_errno());
}

bool paths_name_one_file(const char *one, const char *other)
{
    struct stat info[2];
    return stat(one, &info[0]) == 0 && stat(other, &info[1]) == 0 &&
           is_same_file(&info[0], &info[1]);
}

char *concatenate(const char *head, const char *tail)
{
    const size_t size = strlen(head) + strlen(tail) + 1;
    char *joined = malloc(size);
    if (joined != NULL)
        snprintf(joined, size, "%s%s", head, tail);
    return joined;
}
