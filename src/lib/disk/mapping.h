/* Gives a file's device its window, by mapping the start of the file shared. A store to it is in
 * the file at once, and outlives the process.
 *
 * A mapped page that the host cannot supply (the disk is full, the file has shrunk) raises SIGBUS.
 * The handler swaps the mapping for scratch memory and marks the window lost. The access finishes
 * harmlessly and is made again as a system call, which names the cause. */
#ifndef FSLAB_LIB_DISK_MAPPING_H
#define FSLAB_LIB_DISK_MAPPING_H

#include "lib/disk/device.h"

/* Leaves the device without a window if the host will not map the file. */
void mapping_open(struct device *device, int fd, bool writable);
/* Waits until the host has written the window to the file's medium, or to its server. */
int mapping_write_back(struct device *device);
void mapping_close(struct device *device);

#endif
