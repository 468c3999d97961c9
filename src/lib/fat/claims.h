/* Reads the directory tree, and decides which node owns each block.
 *
 * On a damaged image, two chains may lead to the same block. The first node to claim a block owns
 * it. The most believable claims are handled first, so that undamaged files keep their blocks:
 *
 *   1. directory blocks that look valid, starting with those that only one link points to;
 *   2. files whose chains have exactly the right length;
 *   3. directory blocks that do not look valid;
 *   4. the other files, for as many blocks as their sizes need;
 *   5. the rest of those files' chains, then empty files if the format lets them name any block.
 *
 * Each block is claimed once, and there is no recursion. */
#ifndef FSLAB_LIB_FAT_CLAIMS_H
#define FSLAB_LIB_FAT_CLAIMS_H

#include "lib/fat/fat.h"

/* Call this when the table is loaded and the root is the only node. Returns 0 or a negative
 * status. */
int claims_resolve(struct fat *fs);

#endif
