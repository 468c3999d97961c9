/* Proves an operation atomic, by striking it at every step in turn. */
#ifndef FSLAB_TESTS_SUPPORT_MISHAPS_H
#define FSLAB_TESTS_SUPPORT_MISHAPS_H

#include "lib/disk/disk.h"

struct operation {
    const char *name;
    /* One transaction. Returns whether it reported success. */
    bool (*run)(struct disk *disk, const void *context);
    /* Tells states apart. */
    uint64_t (*digest)(struct disk *disk, const void *context);
    const void *context;
};

/* Tries an I/O error, a kill and a power cut at each step of the operation on a copy of `start`,
 * and then strikes the recovery too. Each time, readers and writers must find the state before or
 * the state after, and the latter if success was reported. Returns the number of states tried. */
unsigned expect_atomic(struct disk *start, const struct operation *operation);

#endif
