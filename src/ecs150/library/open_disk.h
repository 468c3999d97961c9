/* This folder is libfs.a. Its public headers are in include/ecs150. Read it in this order:
 *
 *   open_disk.h   the one open disk, which the block_* and fs_* functions share
 *   disk.c        the block_* functions
 *   fs.c          the fs_* functions, which only pass the open disk on
 *   operations.h  what each of them does. It reaches the disk through lib/fat, not through
 *                 block_read and block_write. */
#ifndef FSLAB_ECS150_LIBRARY_OPEN_DISK_H
#define FSLAB_ECS150_LIBRARY_OPEN_DISK_H

#include "ecs150/library/operations.h"

extern struct open_disk ecs150_open_disk;

#endif
