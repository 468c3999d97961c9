/* The format of UC Davis's ECS 150: a superblock, a FAT of 16-bit entries, one block of root
 * directory, then data. docs/formats/ecs150.md has the layout. */
#ifndef FSLAB_ECS150_FORMAT_ECS150_H
#define FSLAB_ECS150_FORMAT_ECS150_H

#include "lib/volume/format.h"

enum { ECS150_BLOCK_BYTES = 4096 };

extern const struct format ecs150_format;

/* The size of an image with this many data blocks. */
uint64_t ecs150_image_bytes(uint32_t data_blocks);

#endif
