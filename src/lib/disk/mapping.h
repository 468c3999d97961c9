/* Gives a file's device its window, with a shared mmap of the start of the file. A store to the
 * window is in the file at once, even if the process is then killed.
 *
 * If the host cannot supply a mapped page (its disk is full, or the file has shrunk), the access
 * raises SIGBUS. Our handler replaces the mapping with plain memory, and marks the window as lost.
 * The access is then repeated as a system call, which returns an error that names the cause. */
#ifndef FSLAB_LIB_DISK_MAPPING_H
#define FSLAB_LIB_DISK_MAPPING_H

#include "lib/disk/device.h"

/* Leaves the device without a window if the host will not map the file. */
void mapping_open(struct device *device, int fd, bool writable);
/* Waits until the host has written the window's changes to the storage device or file server. */
int mapping_write_back(struct device *device);
void mapping_close(struct device *device);

#endif
