/* The format of UC Santa Cruz's CMPS 111: a superblock, a FAT of 32-bit entries, and directories
 * that are chains of 64-byte slots. docs/formats/cmps111.md has the layout. */
#ifndef FSLAB_CMPS111_FORMAT_CMPS111_H
#define FSLAB_CMPS111_FORMAT_CMPS111_H

#include "lib/volume/format.h"

/* Its `make` also takes a size that is not whole blocks. */
extern const struct format cmps111_format;

#endif
