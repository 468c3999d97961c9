/* The findings about chains and the table, once a load has given out the blocks. */
#ifndef FSLAB_LIB_FAT_CHECK_H
#define FSLAB_LIB_FAT_CHECK_H

#include "lib/fat/fat.h"

void check_chains(struct fat *fs);

/* A node's chain has come to a block that it or another node already has. */
void check_report_meeting(struct fat *fs, node_id id, uint32_t block);
/* A node's chain stops at this block of its own, without an end mark. */
void check_report_ending(struct fat *fs, node_id id, uint32_t last);

static inline bool fat_is_lost(const struct fat *fs, uint32_t block)
{
    return fs->links[block] != LINK_FREE && fat_owner(fs, block) == NO_NODE;
}

#endif
