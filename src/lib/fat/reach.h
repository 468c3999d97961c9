/* How far the table leads from each block, worked out once for all of them. So a chain's length is
 * known without walking it, however many entries lead into the same long chain. */
#ifndef FSLAB_LIB_FAT_REACH_H
#define FSLAB_LIB_FAT_REACH_H

#include "lib/fat/fat.h"

struct reach {
    uint32_t blocks; /* distinct ones, this and a last one that is free included */
    enum ending ending;
};

/* By block, for the caller to free; NULL without memory. Use reach_from to read it. */
struct reach *reach_measure(const struct fat *fs);

static inline struct reach reach_from(const struct reach *reaches, uint32_t block)
{
    return reaches[block].blocks > 0 ? reaches[block] : (struct reach){1, ENDS_FREE};
}

#endif
