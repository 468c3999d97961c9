#include "lib/fat/reach.h"

#include <stdlib.h>

/* While a walk is under way, its blocks hold their positions in it, and this for an ending. */
#define ON_THIS_WALK NEVER_STARTS

static void measure_from(const struct fat *fs, struct reach *reaches, uint32_t start)
{
    uint32_t walked = 0;
    uint32_t block = start;
    while (block < fs->geometry.block_count && fs->links[block] != LINK_FREE &&
           reaches[block].blocks == 0) {
        reaches[block] = (struct reach){++walked, ON_THIS_WALK};
        block = fs->links[block];
    }

    struct reach beyond = {0, block == LINK_END ? ENDS_WELL : ENDS_INVALID};
    uint32_t loop_length = 0;
    if (block < fs->geometry.block_count && reaches[block].ending == ON_THIS_WALK) {
        loop_length = walked + 1 - reaches[block].blocks;
        beyond.ending = ENDS_IN_LOOP;
    } else if (block < fs->geometry.block_count) {
        beyond = reach_from(reaches, block);
    }
    for (block = start; walked > 0; walked--, block = fs->links[block]) {
        const uint32_t ahead = walked > loop_length ? walked : loop_length;
        reaches[block] = (struct reach){ahead + beyond.blocks, beyond.ending};
    }
}

struct reach *reach_measure(const struct fat *fs)
{
    struct reach *reaches = calloc((size_t)fs->geometry.block_count + 1, sizeof *reaches);
    for (uint32_t block = fs->geometry.first_block;
         reaches != NULL && block < fs->geometry.block_count; block++) {
        if (fs->links[block] != LINK_FREE)
            measure_from(fs, reaches, block);
    }
    return reaches;
}
