/* CS 3620's entry clusters: a header, then pointers, the last of which leads to an overflow
 * entry. These are as in fat_dialect. */
#ifndef FSLAB_CS3620_FORMAT_ENTRIES_H
#define FSLAB_CS3620_FORMAT_ENTRIES_H

#include "cs3620/format/cs3620.h"
#include "lib/fat/fat.h"

enum { ENTRY_NAME_BYTES = 16, POINTER_BYTES = 4, ROOT_CLUE_BYTES = 32 };

bool cs3620_allows_name(const char *name);
int cs3620_read_entries(struct directory_block *block);
int cs3620_store(struct fat *fs, node_id id);
int cs3620_erase(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *was);
int cs3620_close_gap(struct fat *fs, node_id directory, uint32_t slot, uint32_t count);
int cs3620_describe_entry(struct fat *fs, uint64_t offset, struct region *region);
enum trust cs3620_trust(const struct directory_block *block);
int cs3620_frame(struct fat *fs, node_id id, uint32_t index, bool is_new);
void cs3620_examine_lost(const struct directory_block *block, struct lost_chain *lost);

void cs3620_encode_root(int64_t now, uint8_t raw[CS3620_ENTRY_BYTES]);
/* The name of the foreign dialect whose root starts like this at that offset, or NULL. */
const char *cs3620_dialect_of(const uint8_t root[ROOT_CLUE_BYTES], uint64_t offset);

#endif
