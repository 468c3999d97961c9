/* This folder is libfs.a. Its public headers are in include/ecs150. Read it in this order:
 *
 *   open_disk.h  the state that the two files below share: the open disk and its mounted volume
 *   disk.c       the block_* functions
 *   fs.c         the fs_* functions. They reach the disk through lib/fat, not through block_read
 *                and block_write. */
#ifndef FSLAB_ECS150_LIBRARY_OPEN_DISK_H
#define FSLAB_ECS150_LIBRARY_OPEN_DISK_H

#include "lib/volume/volume.h"

struct open_disk {
    struct disk *disk;
    struct volume *volume; /* NULL if not mounted; closing the disk also closes the volume */
};

extern struct open_disk ecs150_open_disk;

#endif
