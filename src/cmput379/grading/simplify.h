/* The steps of shrinking that need to know CMPUT 379: `run_ahead` and `shrink_disks` of struct
 * course. */
#ifndef FSLAB_CMPUT379_GRADING_SIMPLIFY_H
#define FSLAB_CMPUT379_GRADING_SIMPLIFY_H

#include "lib/grade/shrink.h"

int run_ahead(const struct scenario *from, size_t count, struct scenario *to);
/* Removes files and directories, from damaged disks too. It never adds a new kind of damage. */
void simplify_disks(struct shrinking *shrinking);

#endif
