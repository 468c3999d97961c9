/* A repair of a CMPUT 379 image works on a copy in memory, in four stages:
 *
 *   1. Undo the flipped bits that the evidence points to.
 *   2. Make each inode, taken alone, a file with blocks, a directory, or free.
 *   3. Give every file blocks of its own, and data without an owner a file.
 *   4. Hang everything from the root, under names that differ.
 *
 * The first may do nothing. The other three need no luck: each establishes its
 * rules and keeps those before it, so one run always ends clean. */
#ifndef FSLAB_CMPUT379_FORMAT_REPAIR_H
#define FSLAB_CMPUT379_FORMAT_REPAIR_H

#include "cmput379/format/superblock.h"
#include "lib/volume/report.h"

struct repair {
    struct superblock super;
    struct report *changes;
    bool has_data[BLOCK_COUNT];
    bool suspect[INODE_COUNT]; /* changed or made here, so it yields when two inodes clash */
    uint8_t found[BLOCK_COUNT][BLOCK_BYTES];  /* the image as it was */
    uint8_t result[BLOCK_COUNT][BLOCK_BYTES]; /* and as it will be */
};

int repair_flipped_bits(struct repair *repair);
void repair_inodes(struct repair *repair);
void repair_blocks(struct repair *repair);
void repair_tree(struct repair *repair);

/* Records a change to an inode. The sentence goes on from "inode 3 `name`: ". */
void repair_tell(struct repair *repair, const struct rule *kind, unsigned index, const char *format,
                 ...) PRINTF_LIKE(4, 5);
/* A name that starts as `stem` does, and that no inode in use has. */
struct name repair_fresh_name(const struct repair *repair, const char *stem);
/* Makes a file of these blocks, without marking them. NO_INODE if the table is full. */
unsigned repair_add_file(struct repair *repair, const char *stem, unsigned parent,
                         struct extent blocks);
#endif
