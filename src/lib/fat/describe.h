/* Says which node owns each block of a FAT image, and which structure each byte belongs to. The
 * functions that return an int return 0 or a negative status. */
#ifndef FSLAB_LIB_FAT_DESCRIBE_H
#define FSLAB_LIB_FAT_DESCRIBE_H

#include "lib/fat/fat.h"

/* These implement map_blocks, describe and locate of struct volume_ops. */
int fat_map_blocks(struct volume *volume, struct block_map *map);
int fat_describe(struct volume *volume, uint64_t offset, struct region *region);
int fat_locate(struct volume *volume, const struct finding *finding, uint64_t *offset);

/* One field of a record on the disk: a little-endian number, or text. A list of fields ends with a
 * NULL label. */
struct record_field {
    const char *label;
    unsigned at, bytes;
    enum { AS_NUMBER, AS_TEXT, AS_HEX, AS_TIME, AS_FIRST_BLOCK } style;
};

/* The rest of this file is for the formats' `describe` functions.
 *
 * Fills in `region` for the record at `start`, which has at most 256 bytes. The region is named
 * `subject`, followed by the record's first text field. */
int fat_describe_record(struct fat *fs, uint64_t start, size_t length, const char *subject,
                        const struct record_field *fields, struct region *region);
/* Like fat_describe_record, for a record in a block that a node owns. `slot` is -1 for a header. */
int fat_describe_in_block(struct fat *fs, uint64_t start, size_t length, int64_t slot,
                          const struct record_field *fields, struct region *region);
/* Describes the entry at `offset` in the root of a flat format. Does nothing if `offset` is outside
 * the root. */
int fat_describe_fixed_root(struct fat *fs, uint64_t offset, size_t entry_bytes,
                            const struct record_field *fields, struct region *region);
/* Returns the node that owns the byte at `offset`, or NO_NODE. If there is a node, `*block` is the
 * block's number and `*at` is the byte's position in the block. */
node_id fat_node_at(const struct fat *fs, uint64_t offset, uint32_t *block, uint32_t *at);

#endif
