#define _GNU_SOURCE /* F_OFD_SETLK */

#include "disk/host.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/io.h"
#include "base/status.h"

/* A plain POSIX lock is lost when the process closes any descriptor of the file. */
#ifdef F_OFD_SETLK
#define SET_LOCK F_OFD_SETLK
#else
#define SET_LOCK F_SETLK
#endif

enum { LOCK_TRIES = 100, LOCK_PAUSE_NS = 20 * 1000 * 1000 };

int host_open(const char *path, int flags, mode_t mode, int *fd)
{
    *fd = open(path, flags | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, mode);
    if (*fd < 0)
        return status_from_errno();
    if (*fd > STDERR_FILENO)
        return 0;
    /* The program was started with a standard stream closed; its output must not land here. */
    const int low = *fd;
    *fd = fcntl(low, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    const int status = *fd < 0 ? status_from_errno() : 0;
    close(low);
    return status;
}

static int try_lock(const char *path, int fd, bool shared)
{
    struct flock whole_file = {.l_type = shared ? F_RDLCK : F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(fd, SET_LOCK, &whole_file) != 0) {
        if (errno == EAGAIN || errno == EACCES)
            return -ERR_LOCKED;
        /* Some network folders have no locks; working there beats refusing to. */
        return errno == ENOLCK || errno == ENOTSUP ? 0 : status_from_errno();
    }
    /* The last holder may have put a new image under this name. */
    struct stat held;
    struct stat named;
    if (fstat(fd, &held) != 0)
        return status_from_errno();
    if (stat(path, &named) != 0)
        return errno == ENOENT ? -ERR_LOCKED : status_from_errno();
    return is_same_file(&held, &named) ? 0 : -ERR_LOCKED;
}

int host_open_locked(const char *path, int flags, mode_t mode, int *fd)
{
    for (int tries = 0;; tries++) {
        int status = host_open(path, flags, mode, fd);
        if (status != 0)
            return status;
        status = try_lock(path, *fd, (flags & O_ACCMODE) == O_RDONLY);
        if (status == 0)
            return 0;
        close(*fd);
        *fd = -1;
        if (status != -ERR_LOCKED || tries == LOCK_TRIES)
            return status;
        nanosleep(&(struct timespec){.tv_nsec = LOCK_PAUSE_NS}, NULL);
    }
}

bool host_forbids_writing(int status)
{
    return status == -EACCES || status == -EPERM || status == -EROFS || status == -ETXTBSY;
}

int host_sync_folder_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    char *folder = slash != NULL ? strndup(path, (size_t)(slash - path) + 1) : strdup(".");
    if (folder == NULL)
        return -ENOMEM;
    int fd;
    int status = host_open(folder, O_RDONLY | O_DIRECTORY, 0, &fd);
    free(folder);
    if (status != 0)
        return status;
    /* EINVAL: this kind of file system has nothing to sync for a folder. */
    if (fsync(fd) != 0 && errno != EINVAL)
        status = status_from_errno();
    close(fd);
    return status;
}
