/* Opening, locking and syncing host files, on hosts that differ in what they offer. */
#ifndef FSLAB_LIB_DISK_HOST_H
#define FSLAB_LIB_DISK_HOST_H

#include <stdbool.h>
#include <sys/stat.h>

/* Like open(2), but it does not wait on a FIFO, and never returns descriptor 0, 1 or 2. */
int host_open(const char *path, int flags, mode_t mode, int *fd);
/* Also locks the file until `*fd` is closed. Readers share the lock. It waits about two seconds for
 * the lock, and then returns -ERR_LOCKED. */
int host_open_locked(const char *path, int flags, mode_t mode, int *fd);

enum lock_kind { LOCK_NONE, LOCK_SHARED, LOCK_EXCLUSIVE };

/* Sets the lock on an open file, or gives ERR_LOCKED at once. A forked child shares the lock. */
int host_lock(int fd, enum lock_kind kind);

/* Whether an error means that this user may not write here, or that this host lacks the feature. */
bool host_forbids_writing(int status);
bool host_lacks_feature(int status);

/* These make the file's content, or its name, survive a power cut. */
int host_sync(int fd);
int host_sync_folder_of(const char *path);

/* Gives a file `mode`, and the owner and group of `model`, as far as the host allows. */
int host_copy_permissions(int fd, const struct stat *model, mode_t mode);

#endif
