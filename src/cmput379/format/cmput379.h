/* format/ knows the bytes of a CMPUT 379 disk. Nothing here prints. Read it in this order:
 *
 *   superblock.h   the layout: the free-space list and the inodes
 *   operations.h   what the commands C, D, R, W, E and O do to a disk
 *   check.h        the consistency checks. rules.c has the name and text of each rule.
 *   edition.h      what differs between the years of the course, such as the error codes
 *   cmput379.c     opens a disk, and implements lib/volume/volume.h for the fslab program
 *
 * The simulator's commands do not use the other files:
 *
 *   identify.c        decides whether an image is a CMPUT 379 disk
 *   describe.c        says what each block and byte of an image is for
 *   damaged_nodes.c   finds the files that damage may have affected
 *   repair.h          repairs a damaged disk */
#ifndef FSLAB_CMPUT379_FORMAT_CMPUT379_H
#define FSLAB_CMPUT379_FORMAT_CMPUT379_H

#include "cmput379/format/operations.h"

extern const struct format cmput379_format;

/* Reads the superblock, and does not check it. Returns 0, or a negative status. Free `*fs` with
 * volume_close. */
int cmput379_open(struct disk *disk, struct cmput379 **fs);

/* Call this between commands. Returns 0, or -ERR_IMAGE_CHANGED if another program has changed the
 * superblock or replaced the image's file, or a negative status from the disk. */
int cmput379_verify_unchanged(const struct cmput379 *fs);

static inline struct cmput379 *as_cmput379(struct volume *volume)
{
    return (struct cmput379 *)volume;
}

/* lib/volume calls a file or a directory a node. Inode n is node n + 1. */
static inline node_id node_of_inode(unsigned index)
{
    return index == ROOT_INODE ? ROOT_NODE : index == NO_INODE ? NO_NODE : index + 1;
}

/* These implement members of struct format and struct volume_ops. See lib/volume/. */
int cmput379_identify(struct disk *disk, struct identity *identity);
int cmput379_find_damaged_nodes(struct volume *volume, struct damaged_nodes *damaged);
int cmput379_map_blocks(struct volume *volume, struct block_map *map);
int cmput379_describe(struct volume *volume, uint64_t offset, struct region *region);
int cmput379_locate(struct volume *volume, const struct finding *finding, uint64_t *offset);
int cmput379_repair(struct volume *volume, struct report *changes);

#endif
