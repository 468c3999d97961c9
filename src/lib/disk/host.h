/* Opens, locks and syncs files on the host. These functions hide the differences between operating
 * systems, and between the host's file systems. */
#ifndef FSLAB_LIB_DISK_HOST_H
#define FSLAB_LIB_DISK_HOST_H

#include <stdbool.h>
#include <sys/stat.h>

/* Like open(2), but it does not wait on a FIFO, and never returns descriptor 0, 1 or 2. */
int host_open(const char *path, int flags, mode_t mode, int *fd);
/* Like host_open, but also locks the file until `*fd` is closed. The lock is shared for O_RDONLY,
 * and otherwise exclusive. If a conflicting lock is held, it tries again for about two seconds, and
 * then returns -ERR_LOCKED. */
int host_open_locked(const char *path, int flags, mode_t mode, int *fd);

enum lock_kind { LOCK_NONE, LOCK_SHARED, LOCK_EXCLUSIVE };

/* Takes, changes or releases the lock on an open file. It does not wait: if a conflicting lock is
 * held, it returns -ERR_LOCKED. If the host's file system has no locks, it returns 0 without
 * locking. A forked child shares its parent's lock. */
int host_lock(int fd, enum lock_kind kind);

/* Returns whether the error means that this user may not write to the file or folder. */
bool host_forbids_writing(int status);
/* Returns whether the error means that the host does not support the operation. */
bool host_lacks_feature(int status);

/* These make the file's content, or its name, survive a power cut. */
int host_sync(int fd);
int host_sync_folder_of(const char *path);

/* Gives a file `mode`, and the owner and group of `model`, as far as the host allows. */
int host_copy_permissions(int fd, const struct stat *model, mode_t mode);

#endif
