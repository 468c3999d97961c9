/* The state of a CMPUT 379 repair, and the helpers that its stages share. See repair.h. */
#ifndef FSLAB_CMPUT379_FORMAT_REPAIR_COMMON_H
#define FSLAB_CMPUT379_FORMAT_REPAIR_COMMON_H

#include "cmput379/format/repair_changes.h"
#include "cmput379/format/superblock.h"

struct repair {
    struct superblock super; /* the copy that the stages change */
    struct report *changes;
    bool has_data[BLOCK_COUNT];                 /* the block was not all zeros */
    bool is_new_file[INODE_COUNT];              /* repair_add_file created the inode */
    uint8_t original[BLOCK_COUNT][BLOCK_BYTES]; /* the image before the repair */
    uint8_t result[BLOCK_COUNT][BLOCK_BYTES];   /* the data blocks after the repair */
};

/* Adds a change to an inode to the report. Pass a row of repair_changes.h for `kind` and `format`.
 */
void repair_report(const struct repair *repair, unsigned index, const struct rule *kind,
                   const char *format, ...) PRINTF_LIKE(4, 5);

/* Returns true if the repair created the inode, or has listed a change to it. When two inodes want
 * the same block or name, the repair prefers the one that is not suspect. */
bool repair_is_suspect(const struct repair *repair, unsigned index);

/* Returns a name like "rec~1" that no inode in use has. `prefix` is shortened if it does not fit.
 */
struct name repair_unused_name(const struct repair *repair, const char *prefix);

/* Creates a file that has these blocks. It does not change the free-space list. Returns the file's
 * inode, or NO_INODE if no inode is free. */
unsigned repair_add_file(struct repair *repair, const char *prefix, unsigned parent,
                         struct extent blocks);

#endif
