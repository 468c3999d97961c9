/* src/cs3620 is the file system of the University of Iowa's CS 3620. An image has a master boot
 * record (MBR), a FAT of 16-bit entries, and data clusters. Each file and directory has one cluster
 * for its entry. docs/formats/cs3620.md has the layout. The code for chains, directories and checks
 * is in lib/fat, which calls a cluster a block and the MBR a superblock.
 *
 * Read the folder in this order:
 *
 *   format/cs3620.c   reads the MBR, recognises an image, and makes an empty one
 *   format/entries.h  reads and writes the entries of files and directories
 *   format/stamp.h    converts creation times
 *   library/          libcs3620.a, the course's functions. Start at loaded.h. */
#ifndef FSLAB_CS3620_FORMAT_CS3620_H
#define FSLAB_CS3620_FORMAT_CS3620_H

#include "lib/volume/format.h"

enum { CS3620_ENTRY_BYTES = 26 };

#define CS3620_CLUSTER_LIMIT "a cluster is larger than the limit of 1 MiB"

struct cs3620_shape {
    uint16_t sector_bytes;
    uint16_t sectors_per_cluster;
    uint16_t clusters;
};

extern const struct format cs3620_format;

/* Sets `*image_bytes` to the size of a disk with this shape. Returns 0, or -EINVAL or
 * -ERR_OVER_LIMIT if no disk can have this shape. */
int cs3620_measure(struct cs3620_shape shape, uint64_t *image_bytes);
/* Formats a disk, which must be all zeros and have the size that cs3620_measure gives. Returns 0 or
 * a negative status. */
int cs3620_make(struct disk *disk, struct cs3620_shape shape, int64_t now);

#endif
