/* The CMPUT 379 format as a volume. Node n + 1 is inode n. */
#ifndef FSLAB_CMPUT379_FORMAT_CMPUT379_H
#define FSLAB_CMPUT379_FORMAT_CMPUT379_H

#include "cmput379/format/operations.h"

extern const struct format cmput379_format;

/* Loads the superblock, whatever it holds. volume_close frees the result. */
int cmput379_open(struct disk *disk, struct cmput379 **fs);

static inline struct cmput379 *as_cmput379(struct volume *volume)
{
    return (struct cmput379 *)volume;
}

static inline node_id node_of_inode(unsigned index)
{
    return index == ROOT_INODE ? ROOT_NODE : index == NO_INODE ? NO_NODE : index + 1;
}

/* The operations of the format and the volume that have files of their own. */
int cmput379_identify(struct disk *disk, struct identity *identity);
int cmput379_find_damaged_nodes(struct volume *volume, struct damaged_nodes *damaged);
int cmput379_map_blocks(struct volume *volume, struct block_map *survey);
int cmput379_describe(struct volume *volume, uint64_t offset, struct region *region);
int cmput379_repair(struct volume *volume, struct report *changes);

#endif
