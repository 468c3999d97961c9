/* Reads and writes the directories of a CMPS 111 image. A directory is an array of 64-byte slots.
 * The first two slots hold the dot entries, . and .. */
#ifndef FSLAB_CMPS111_FORMAT_SLOTS_H
#define FSLAB_CMPS111_FORMAT_SLOTS_H

#include "lib/fat/fat.h"

enum { SLOT_BYTES = 64, SLOT_NAME_BYTES = 24, DOT_SLOTS = 2 };

/* These implement the functions of struct fat_dialect (lib/fat/fat.h). */
bool cmps111_allows_name(const char *name);
int cmps111_read_entries(struct directory_block *block);
int cmps111_store(struct fat *fs, node_id id);
int cmps111_erase(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *removed);
int cmps111_describe_slot(struct fat *fs, uint64_t offset, struct region *region);
enum confidence cmps111_confidence(const struct directory_block *block);
int cmps111_write_block_header(struct fat *fs, node_id id, uint32_t index, bool is_new);
void cmps111_examine_lost(const struct directory_block *block, struct lost_chain *lost);

/* Encodes the two dot entries of a new directory. */
void cmps111_encode_dots(uint32_t own_block, uint32_t parent_block, int64_t now,
                         uint8_t raw[DOT_SLOTS * SLOT_BYTES]);
/* Recognises layouts from other programs, which fslab does not support. `raw` is the root's first
 * slot. Returns the name of the dialect, or NULL for the supported layout. */
const char *cmps111_dialect_of(const uint8_t raw[SLOT_BYTES], bool fat_is_a_chain);

#endif
