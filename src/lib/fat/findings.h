/* Records the problems that are found while a FAT image is loaded. They go into `fs->findings`.
 * Reporting a problem does not change a node: fat_mark_damaged_nodes does that, after the load. */
#ifndef FSLAB_LIB_FAT_FINDINGS_H
#define FSLAB_LIB_FAT_FINDINGS_H

#include "lib/fat/fat.h"

/* A run of consecutive blocks. */
struct blocks {
    uint32_t first, count;
    uint32_t at; /* where the fault is in the first block, if that is known */
};

#define NO_BLOCKS ((struct blocks){0, 0, 0})
#define ONE_BLOCK(block) ((struct blocks){(block), 1, 0})
#define PLACE_IN_BLOCK(block, at) ((struct blocks){(block), 1, (at)})

/* Returns true if the rule applies to this image's format. */
bool fat_has_rule(const struct fat *fs, enum fat_rule rule);
/* Returns true if the format allows an entry to have this name. */
bool fat_name_is_valid(const struct fat *fs, const char *name);

/* Adds a finding. `id` is NO_NODE if the finding is not about a file or a directory. */
void fat_report(struct fat *fs, enum fat_rule rule, node_id id, struct blocks blocks,
                const char *format, ...) PRINTF_LIKE(5, 6);
/* Adds a FAT_BAD_NAME finding, whose sentence is "its name " followed by `fault`. */
void fat_report_bad_name(struct fat *fs, node_id id, const char *fault);
/* Adds an item about a node to any report, together with the node's path and slot. */
void fat_vreport(struct fat *fs, struct report *report, const struct rule *rule, node_id id,
                 struct blocks blocks, const char *format, va_list arguments) PRINTF_LIKE(6, 0);

/* Rejects a header that describes no valid layout: sets `has_bad_superblock`, which stops the load,
 * and adds a finding that says why. */
void fat_reject_geometry(struct fat *fs, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets each node's `damaged` and `needs_rename` flags from the findings. */
void fat_mark_damaged_nodes(struct fat *fs);

bool fat_has_finding(const struct fat *fs, enum fat_rule rule);
/* Returns true if no damage was found in the superblock or in the FAT's reserved entries. */
bool fat_superblock_is_valid(const struct fat *fs);

#endif
