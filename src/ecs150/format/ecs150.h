/* src/ecs150 is the file system of UC Davis's ECS 150. An image has a superblock, a FAT of 16-bit
 * entries, one block for the root directory, and then the data blocks. docs/formats/ecs150.md has
 * the layout. The code for chains, directories and checks is in lib/fat.
 *
 * Read the folder in this order:
 *
 *   format/ecs150.c  reads and writes the superblock and the directory entries
 *   library/         libfs.a, the course's fs_* and block_* functions. Start at open_disk.h.
 *   fs_make.c        fs_make.x, which makes an empty disk
 *   test_fs/         test_fs.x, which runs commands and scripts. Start at test_fs.h.
 *   grading/         grades a student's libfs.a. Start at course.h.
 *   driver/          the C source that fslab links with a student's library */
#ifndef FSLAB_ECS150_FORMAT_ECS150_H
#define FSLAB_ECS150_FORMAT_ECS150_H

#include "lib/volume/format.h"

enum { ECS150_BLOCK_BYTES = 4096 };

extern const struct format ecs150_format;

/* Returns the size in bytes of an image with this many data blocks. */
uint64_t ecs150_image_bytes(uint32_t data_blocks);

#endif
