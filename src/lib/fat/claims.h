/* Finds the tree, and gives each block to one node.
 *
 * When two chains lead to one block, the first to claim it owns it. So claims are heard in order
 * of credibility, and what the damage did not touch comes out whole:
 *
 *   1. directory blocks that look right, those that only one link leads to first;
 *   2. files whose chains have exactly the right length;
 *   3. directory blocks that do not look right;
 *   4. other files, as far as their sizes need;
 *   5. the rest of those files' chains, and empty files where these may name any block.
 *
 * Each block is claimed once, and nothing recurses. */
#ifndef FSLAB_LIB_FAT_CLAIMS_H
#define FSLAB_LIB_FAT_CLAIMS_H

#include "lib/fat/fat.h"

/* The table is loaded, and the root is the only node. */
int claims_resolve(struct fat *fs);

#endif
