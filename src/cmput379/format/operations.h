/* What the commands do to a disk. simulator/calls.c calls these operations, and prints the errors.
 *
 * An operation changes the superblock in memory, and adds its writes to the disk's transaction.
 * Nothing reaches the image until the caller commits with volume_finish.
 *
 * Each operation returns 0, or one of the errors that its comment lists, or a negative status from
 * the disk. A listed error changes nothing. The superblock must have passed the checks of M, and
 * `index` must be the number of an inode in use. Sizes are in blocks. */
#ifndef FSLAB_CMPUT379_FORMAT_OPERATIONS_H
#define FSLAB_CMPUT379_FORMAT_OPERATIONS_H

#include "cmput379/format/superblock.h"
#include "lib/volume/volume.h"

/* An open CMPUT 379 disk. */
struct cmput379 {
    struct volume volume;
    struct superblock super;     /* the copy that the operations read and change */
    struct superblock committed; /* `super` as it was after the last commit */
    bool changed;                /* true if `super` may differ from `committed` */
};

/* C: creates a file, or a directory if `size` is 0, and stores its inode's number in `*index`.
 * Errors, in this order: -ERR_NO_ENTRIES (no free inode), -EEXIST, -ERR_NO_BLOCKS. */
int cmput379_create(struct cmput379 *fs, unsigned directory, struct name name, unsigned size,
                    unsigned *index);

/* D: deletes a file, or a directory and everything in it. */
int cmput379_delete(struct cmput379 *fs, unsigned index);

/* R and W: `block` counts from 0 at the start of the file. Error: -ERANGE (no such block). */
int cmput379_read_block(struct cmput379 *fs, unsigned index, unsigned block,
                        uint8_t bytes[BLOCK_BYTES]);
int cmput379_write_block(struct cmput379 *fs, unsigned index, unsigned block,
                         const uint8_t bytes[BLOCK_BYTES]);

/* E: changes the size of a file. `size` must be at least 1. Error: -ERR_NO_BLOCKS. */
int cmput379_resize(struct cmput379 *fs, unsigned index, unsigned size);

/* O: moves the files toward block 1, so that no free block is left between them. */
int cmput379_defrag(struct cmput379 *fs);

#endif
