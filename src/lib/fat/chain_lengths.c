#include "lib/fat/chain_lengths.h"

#include <stdlib.h>

/* Marks the blocks of the chain that is being measured. While a block has this ending, its `blocks`
 * field holds its position in the chain. */
#define ON_THIS_WALK NEVER_STARTS

static void measure_from(const struct fat *fs, struct chain_length *lengths, uint32_t start)
{
    uint32_t walked = 0;
    uint32_t block = start;
    while (block < fs->geometry.block_count && fs->links[block] != LINK_FREE &&
           lengths[block].blocks == 0) {
        lengths[block] = (struct chain_length){++walked, ON_THIS_WALK};
        block = fs->links[block];
    }

    struct chain_length beyond = {0, block == LINK_END ? ENDS_AT_END_MARK : ENDS_INVALID};
    uint32_t loop_length = 0;
    if (block < fs->geometry.block_count && lengths[block].ending == ON_THIS_WALK) {
        loop_length = walked + 1 - lengths[block].blocks;
        beyond.ending = ENDS_IN_LOOP;
    } else if (block < fs->geometry.block_count) {
        beyond = chain_length_from(lengths, block);
    }
    for (block = start; walked > 0; walked--, block = fs->links[block]) {
        const uint32_t ahead = walked > loop_length ? walked : loop_length;
        lengths[block] = (struct chain_length){ahead + beyond.blocks, beyond.ending};
    }
}

struct chain_length *chain_lengths_measure(const struct fat *fs)
{
    struct chain_length *lengths = calloc((size_t)fs->geometry.block_count + 1, sizeof *lengths);
    for (uint32_t block = fs->geometry.first_block;
         lengths != NULL && block < fs->geometry.block_count; block++) {
        if (fs->links[block] != LINK_FREE)
            measure_from(fs, lengths, block);
    }
    return lengths;
}
