/* Recording what a load finds, and what a repair does. */
#ifndef FSLAB_LIB_FAT_FINDINGS_H
#define FSLAB_LIB_FAT_FINDINGS_H

#include "lib/fat/fat.h"

struct blocks {
    uint32_t first, count;
};

#define NO_BLOCKS ((struct blocks){0, 0})
#define ONE_BLOCK(block) ((struct blocks){(block), 1})

bool fat_has_rule(const struct fat *fs, enum fat_rule rule);

/* `id` may be NO_NODE. Damage marks the node as damaged. */
void fat_report(struct fat *fs, enum fat_rule rule, node_id id, struct blocks blocks,
                const char *format, ...) PRINTF_LIKE(5, 6);
/* The sentence goes on from "its name ". A repair gives the node another. */
void fat_report_bad_name(struct fat *fs, node_id id, const char *fault);
bool fat_has_finding(const struct fat *fs, enum fat_rule rule);
bool fat_header_is_sound(const struct fat *fs);
/* Says that the header describes no possible layout. */
void fat_report_bad_geometry(struct fat *fs, const char *format, ...) PRINTF_LIKE(2, 3);
/* Adds to a repair's list of changes. */
void fat_tell(struct fat *fs, struct report *changes, const struct rule *kind, node_id id,
              const char *format, ...) PRINTF_LIKE(5, 6);

#endif
