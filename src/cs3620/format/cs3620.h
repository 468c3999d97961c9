/* The format of the University of Iowa's CS 3620: an MBR, a FAT of 16-bit entries, and a cluster
 * of its own for each file and directory. docs/formats/cs3620.md has the layout. */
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

/* EINVAL or ERR_OVER_LIMIT if no disk can have this shape. */
int cs3620_measure(struct cs3620_shape shape, uint64_t *image_bytes);
/* Formats a disk of zeros of that size. */
int cs3620_make(struct disk *disk, struct cs3620_shape shape, int64_t now);

#endif
