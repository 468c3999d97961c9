#define _GNU_SOURCE /* F_OFD_SETLK, flock */

#include "lib/disk/host.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "lib/base/folder.h"
#include "lib/base/io.h"
#include "lib/base/status.h"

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

bool host_lacks_feature(int status)
{
    /* The last two are one number on Linux, and two on macOS. */
    static const int errors[] = {EINVAL, ENOSYS, ENOLCK, EPERM, ENOTSUP, EOPNOTSUPP};
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        if (status == -errors[i])
            return true;
    }
    return false;
}

int host_lock(int fd, enum lock_kind kind)
{
    /* Both calls tie the lock to the open file. A plain POSIX lock would be lost as soon as the
     * process closed any other descriptor of that file. */
    static const int flock_kinds[] = {
        [LOCK_NONE] = LOCK_UN, [LOCK_SHARED] = LOCK_SH, [LOCK_EXCLUSIVE] = LOCK_EX};
    int status = -ENOSYS;
#ifdef F_OFD_SETLK
    static const short types[] = {
        [LOCK_NONE] = F_UNLCK, [LOCK_SHARED] = F_RDLCK, [LOCK_EXCLUSIVE] = F_WRLCK};
    struct flock whole_file = {.l_type = types[kind], .l_whence = SEEK_SET};
    status = fcntl(fd, F_OFD_SETLK, &whole_file) == 0 ? 0 : status_from_errno();
#endif
    if (host_lacks_feature(status)) /* as on WSL 1 */
        status = flock(fd, flock_kinds[kind] | LOCK_NB) == 0 ? 0 : status_from_errno();
    if (status == -EAGAIN || status == -EACCES)
        return -ERR_LOCKED;
    /* Some network folders have no locks at all. It is better to work there than to refuse. */
    return host_lacks_feature(status) ? 0 : status;
}

static int try_lock(const char *path, int fd, bool shared)
{
    const int status = host_lock(fd, shared ? LOCK_SHARED : LOCK_EXCLUSIVE);
    if (status != 0)
        return status;
    /* The process that had the lock before us may have replaced the image. */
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

int host_sync(int fd)
{
#ifdef F_FULLFSYNC
    /* On macOS, fsync stops at the drive's cache. Not every file system there can do better. */
    const int status = fcntl(fd, F_FULLFSYNC, 0) != -1 ? 0 : status_from_errno();
    if (!host_lacks_feature(status) && status != -ENOTTY)
        return status;
#endif
    return fsync(fd) == 0 ? 0 : status_from_errno();
}

int host_sync_folder_of(const char *path)
{
    char *folder = folder_of(path);
    if (folder == NULL)
        return -ENOMEM;
    int fd;
    int status = host_open(folder, O_RDONLY | O_DIRECTORY, 0, &fd);
    free(folder);
    if (status != 0)
        return status;
    status = host_sync(fd);
    close(fd);
    /* Some file systems have nothing to sync for a folder. */
    return host_lacks_feature(status) ? 0 : status;
}

int host_copy_permissions(int fd, const struct stat *model, mode_t mode)
{
    /* Only root can give a file away, but any member of a group can give it to that group. */
    const bool has_group =
        fchown(fd, model->st_uid, model->st_gid) == 0 || fchown(fd, (uid_t)-1, model->st_gid) == 0;
    if (!has_group) /* the new group gets only the rights of other users */
        mode = (mode & ~(mode_t)S_IRWXG) | (mode & S_IRWXO) << 3;
    const int status = fchmod(fd, mode) == 0 ? 0 : status_from_errno();
    return host_lacks_feature(status) || host_forbids_writing(status) ? 0 : status;
}
