/* The handout's operations on a CMPUT 379 volume. They change the cached superblock and the disk's
 * transaction, and a refusal changes neither. They expect a superblock that mounts, and indices
 * that inode_find gave. */
#ifndef FSLAB_CMPUT379_FORMAT_OPERATIONS_H
#define FSLAB_CMPUT379_FORMAT_OPERATIONS_H

#include "cmput379/format/superblock.h"
#include "lib/volume/volume.h"

struct cmput379 {
    struct volume volume;
    struct superblock super;
    struct superblock committed;
    bool changed; /* whether those two may differ */
};

/* A size of 0 makes a directory. Refuses with ERR_NO_ENTRIES, EEXIST or ERR_NO_BLOCKS, in that
 * order. */
int cmput379_create(struct cmput379 *fs, unsigned directory, struct name name, unsigned size,
                    unsigned *index);
/* With everything beneath it. */
int cmput379_delete(struct cmput379 *fs, unsigned index);
/* To 1 block or more. Refuses with ERR_NO_BLOCKS. */
int cmput379_resize(struct cmput379 *fs, unsigned index, unsigned size);
int cmput379_defrag(struct cmput379 *fs);

#endif
