/* Reads and writes the entry clusters of a CS 3620 image. An entry cluster has a header (entry_t),
 * and then pointers to a directory's children. The last pointer is reserved: it points to an
 * overflow entry, which holds more pointers. */
#ifndef FSLAB_CS3620_FORMAT_ENTRIES_H
#define FSLAB_CS3620_FORMAT_ENTRIES_H

#include "cs3620/format/cs3620.h"
#include "lib/fat/fat.h"

enum { ENTRY_NAME_BYTES = 16, POINTER_BYTES = 4, ROOT_PREFIX_BYTES = 32 };

/* These implement the functions of struct fat_dialect (lib/fat/fat.h). */
bool cs3620_allows_name(const char *name);
int cs3620_read_entries(struct directory_block *block);
int cs3620_store(struct fat *fs, node_id id);
int cs3620_erase(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *removed);
int cs3620_close_gap(struct fat *fs, node_id directory, uint32_t slot, uint32_t count);
int cs3620_describe_entry(struct fat *fs, uint64_t offset, struct region *region);
enum confidence cs3620_confidence(const struct directory_block *block);
int cs3620_write_block_header(struct fat *fs, node_id id, uint32_t index, bool is_new);
void cs3620_examine_lost(const struct directory_block *block, struct lost_chain *lost);

/* Encodes the header of a new root directory. */
void cs3620_encode_root(int64_t now, uint8_t raw[CS3620_ENTRY_BYTES]);
/* Recognises layouts from other programs, which fslab does not support. `root` is the start of the
 * root's cluster, and `offset` is its position in the image. Returns the name of the dialect, or
 * NULL for fslab's own layout. */
const char *cs3620_dialect_of(const uint8_t root[ROOT_PREFIX_BYTES], uint64_t offset);

#endif
