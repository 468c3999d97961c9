/* CMPS 111's directories. These are as in fat_dialect. */
#ifndef FSLAB_CMPS111_FORMAT_SLOTS_H
#define FSLAB_CMPS111_FORMAT_SLOTS_H

#include "lib/fat/fat.h"

enum { SLOT_BYTES = 64, SLOT_NAME_BYTES = 24, DOT_SLOTS = 2 };

bool cmps111_allows_name(const char *name);
int cmps111_read_entries(struct directory_block *block);
int cmps111_store(struct fat *fs, node_id id);
int cmps111_erase(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *was);
int cmps111_describe_slot(struct fat *fs, uint64_t offset, struct region *region);
enum trust cmps111_trust(const struct directory_block *block);
int cmps111_frame(struct fat *fs, node_id id, uint32_t index, bool is_new);
void cmps111_examine_lost(const struct directory_block *block, struct lost_chain *lost);

/* The two dot entries of a new directory. */
void cmps111_encode_dots(uint32_t own_block, uint32_t parent_block, int64_t now,
                         uint8_t raw[DOT_SLOTS * SLOT_BYTES]);
/* The name of the foreign dialect whose root starts with this slot, or NULL. */
const char *cmps111_dialect_of(const uint8_t raw[SLOT_BYTES], bool fat_is_a_chain);

#endif
