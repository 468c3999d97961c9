/* Repairs a FAT image. fat_repair, in repair.c, first fixes the image's length and header. Then it
 * works in rounds, until the image is clean. Each round loads the image again, and does the first
 * of these steps that applies:
 *
 *   1. Some node is damaged. repair_chains.c gives it a valid chain that it does not share, and
 *      repair_entries.c gives it a valid name and slot.
 *   2. Some lost chain looks like a directory. salvage.c adds it to the tree. The next round may
 *      find more damage inside it.
 *   3. Other chains are lost. salvage.c makes files of them.
 *
 * A chain is lost if its blocks are marked in use but no entry leads to it. The steps use the
 * helpers in repair_common.h, and the table of changes in repair_changes.h.
 *
 * Every function here returns 0, or a negative status. */
#ifndef FSLAB_LIB_FAT_REPAIR_H
#define FSLAB_LIB_FAT_REPAIR_H

#include "lib/fat/fat.h"

int fat_repair(struct volume *volume, struct report *changes);

struct fat_repair;

int repair_chains(struct fat_repair *repair);
int repair_entries(struct fat_repair *repair);
/* Sets `*found` if it recovered a directory. */
int salvage_directories(struct fat_repair *repair, bool *found);
int salvage_files(struct fat_repair *repair);
/* Call this when the image is clean. It rewrites the entry of each recovered directory, because in
 * some formats a directory's size depends on how many entries it has. */
int store_recovered_directories(struct fat_repair *repair);

#endif
