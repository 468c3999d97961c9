/* Repairs a CMPUT 379 image. The repair works on a copy in memory. cmput379_repair, in repair.c,
 * runs four stages:
 *
 *   1. repair_bits.c     undoes single flipped bits, where they explain the damage
 *   2. repair_inodes.c   makes each inode a valid file, a valid directory, or free
 *   3. repair_blocks.c   gives each file its own blocks, and saves data that no file owns
 *   4. repair_tree.c     makes each inode reachable from the root, by a valid and unique name
 *
 * The stages use the helpers in repair_common.h, and the table of changes in repair_changes.h.
 *
 * Stage 1 may do nothing. Each later stage fixes all the damage of its own kind, and does not undo
 * the work of an earlier stage. So the image is always clean after one repair. */
#ifndef FSLAB_CMPUT379_FORMAT_REPAIR_H
#define FSLAB_CMPUT379_FORMAT_REPAIR_H

#include "cmput379/format/repair_common.h"

/* Returns 0, or -ENOMEM. */
int repair_flipped_bits(struct repair *repair);
void repair_inodes(struct repair *repair);
void repair_blocks(struct repair *repair);
void repair_tree(struct repair *repair);

#endif
