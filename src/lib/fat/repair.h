/* A repair goes in rounds, each on a fresh load of what the last one left. A round takes the first
 * of these that applies:
 *
 *   1. chains and entries are damaged: give each node sound blocks of its own, and a name;
 *   2. lost directories can be recognised: hang them in the tree, which may uncover more damage;
 *   3. blocks are lost: make files of them. */
#ifndef FSLAB_LIB_FAT_REPAIR_H
#define FSLAB_LIB_FAT_REPAIR_H

#include "lib/fat/fat.h"

int fat_repair(struct volume *volume, struct report *changes);

struct fat_repair {
    struct fat *fs;
    struct report *changes;
    unsigned last_number; /* in a name that was made up */
    /* The first block of a directory whose chain was found broken, or LINK_END. */
    uint32_t broken_directory;
    /* The first blocks of directories that have been given entries which no load has seen yet. */
    ARRAY(uint32_t) regained;
};

int repair_chains(struct fat_repair *repair);
/* `*found` says whether there was any. */
int salvage_directories(struct fat_repair *repair, bool *found);
int salvage_files(struct fat_repair *repair);
/* Once the tree is sound: writes their entries again, which may count what they hold. */
int store_regained_directories(struct fat_repair *repair);

/* Makes `name` one that the format allows and the directory lacks, changing it only if it must. */
void repair_fit_name(struct fat_repair *repair, node_id directory, char name[NAME_CAPACITY]);

#endif
