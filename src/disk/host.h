/* Opening and locking host files. */
#ifndef FSLAB_DISK_HOST_H
#define FSLAB_DISK_HOST_H

#include <stdbool.h>
#include <sys/types.h>

/* open(2) that does not wait on a FIFO, and keeps clear of the three standard descriptors. */
int host_open(const char *path, int flags, mode_t mode, int *fd);
/* The same with a lock, which lasts until `*fd` is closed; readers can share it. It waits about two
 * seconds for the lock, then gives ERR_LOCKED. */
int host_open_locked(const char *path, int flags, mode_t mode, int *fd);

bool host_forbids_writing(int status);
/* Makes the file's name survive a power cut. */
int host_sync_folder_of(const char *path);

#endif
