/* src/cmps111 is the file system of UC Santa Cruz's CMPS 111. An image has a superblock, a FAT of
 * 32-bit entries, and data blocks. A directory is a chain of blocks with 64-byte slots.
 * docs/formats/cmps111.md has the layout. The code for chains, directories and checks is in
 * lib/fat.
 *
 * Read the folder in this order:
 *
 *   format/cmps111.c  reads the superblock, recognises an image, and makes an empty one
 *   format/slots.h    reads and writes directory entries
 *   fs_init.c         fs_init, which makes an empty disk
 *   file_system.c     file_system, which mounts a disk */
#ifndef FSLAB_CMPS111_FORMAT_CMPS111_H
#define FSLAB_CMPS111_FORMAT_CMPS111_H

#include "lib/volume/format.h"

/* This format's `make` also accepts a disk whose size is not a whole number of blocks. */
extern const struct format cmps111_format;

#endif
