/* The state of a FAT repair, and the helpers that its steps share. See repair.h. */
#ifndef FSLAB_LIB_FAT_REPAIR_COMMON_H
#define FSLAB_LIB_FAT_REPAIR_COMMON_H

#include "lib/fat/fat.h"
#include "lib/fat/repair_changes.h"

struct fat_repair {
    struct fat *fs;
    struct report *changes;
    unsigned last_number; /* the last N used in a new name such as "rec~N" */
    /* The first block of a directory whose chain was broken, or LINK_END if there is none. */
    uint32_t broken_directory;
    /* The first block of each directory that got lost entries back. */
    ARRAY(uint32_t) recovered;
};

/* Adds a change to the report. `id` may be NO_NODE. Pass a row of repair_changes.h for `kind` and
 * `format`. */
void fat_report_change(const struct fat_repair *repair, node_id id, const struct rule *kind,
                       const char *format, ...) PRINTF_LIKE(4, 5);

/* If `name` is not valid, or is already used in `directory`, replaces it with one like "name~1". */
void repair_make_name_unique(struct fat_repair *repair, node_id directory,
                             char name[NAME_CAPACITY]);

#endif
