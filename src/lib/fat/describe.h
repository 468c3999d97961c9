/* Says where things lie in a FAT image. */
#ifndef FSLAB_LIB_FAT_DESCRIBE_H
#define FSLAB_LIB_FAT_DESCRIBE_H

#include "lib/fat/fat.h"

/* As in volume_ops. */
int fat_map_blocks(struct volume *volume, struct block_map *survey);
int fat_describe(struct volume *volume, uint64_t offset, struct region *region);

/* A field of a record: a little-endian number, or text. A NULL label ends a list of them. */
struct record_field {
    const char *label;
    unsigned at, bytes;
    bool is_text;
};

/* For formats: fills in `region` for the record of at most 256 bytes at `start`. Its first text
 * field follows `subject` as its name. */
int fat_describe_record(struct fat *fs, uint64_t start, size_t length, const char *subject,
                        const struct record_field *fields, struct region *region);
/* The same for a record in some node's block. `slot` is -1 for a header. */
int fat_describe_in_block(struct fat *fs, uint64_t start, size_t length, int64_t slot,
                          const struct record_field *fields, struct region *region);
/* The same if `offset` lies in a fixed root, and else nothing. */
int fat_describe_list(struct fat *fs, uint64_t offset, size_t entry_bytes,
                      const struct record_field *fields, struct region *region);
/* The node whose block holds the byte at `offset`, and where in the block that is; or NO_NODE. */
node_id fat_node_at(const struct fat *fs, uint64_t offset, uint32_t *block, uint32_t *at);

#endif
