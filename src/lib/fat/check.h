/* Checks the files' chains, the table and the image's length. This is the last step of a load,
 * after claims.h has found the owner of each block. */
#ifndef FSLAB_LIB_FAT_CHECK_H
#define FSLAB_LIB_FAT_CHECK_H

#include "lib/fat/fat.h"

/* Adds what it finds to fs->findings. */
void check_chains(struct fat *fs);

/* Reports that a node's chain runs into a block that the same node or another node already owns. */
void check_report_collision(struct fat *fs, node_id id, uint32_t block);
/* Reports that a node's chain stops at block `last` without an end mark. */
void check_report_bad_end(struct fat *fs, node_id id, uint32_t last);

/* Returns whether the block is marked in use although no node owns it. */
static inline bool fat_is_lost(const struct fat *fs, uint32_t block)
{
    return fs->links[block] != LINK_FREE && fat_owner(fs, block) == NO_NODE;
}

#endif
