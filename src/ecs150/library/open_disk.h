/* The one disk that the block layer has open, and the volume that fs_mount has put on it. */
#ifndef FSLAB_ECS150_LIBRARY_OPEN_DISK_H
#define FSLAB_ECS150_LIBRARY_OPEN_DISK_H

#include "lib/volume/volume.h"

struct open_disk {
    struct disk *disk;
    struct volume *volume; /* closing the disk closes this too */
};

extern struct open_disk ecs150_open_disk;

#endif
