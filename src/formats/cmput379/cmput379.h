/* The CMPUT 379 format as a volume. */
#ifndef FSLAB_FORMATS_CMPUT379_CMPUT379_H
#define FSLAB_FORMATS_CMPUT379_CMPUT379_H

#include "formats/cmput379/operations.h"

/* Formats a disk of zeros. */
int cmput379_make(struct disk *disk);
/* Loads the superblock, whatever it holds. volume_close frees the result. */
int cmput379_open(struct disk *disk, struct cmput379 **fs);

#endif
