/* Measures the chain that starts at each block, in one pass over the table. This keeps a load fast
 * even if many entries of a damaged image point into the same long chain. */
#ifndef FSLAB_LIB_FAT_CHAIN_LENGTHS_H
#define FSLAB_LIB_FAT_CHAIN_LENGTHS_H

#include "lib/fat/fat.h"

struct chain_length {
    /* The number of different blocks in the chain. If the chain leads to a block that is marked
     * free, that block is counted too. */
    uint32_t blocks;
    enum ending ending;
};

/* Returns an array with one element for each block, or NULL if memory runs out. Read the array with
 * chain_length_from. The caller frees it. */
struct chain_length *chain_lengths_measure(const struct fat *fs);

static inline struct chain_length chain_length_from(const struct chain_length *lengths,
                                                    uint32_t block)
{
    return lengths[block].blocks > 0 ? lengths[block] : (struct chain_length){1, ENDS_FREE};
}

#endif
