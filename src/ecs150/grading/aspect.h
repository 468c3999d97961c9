/* The parts of a result that a check may compare. */
#ifndef FSLAB_ECS150_GRADING_ASPECT_H
#define FSLAB_ECS150_GRADING_ASPECT_H

#include "ecs150/driver/calls.h"

enum aspect {
    /* What a call does. */
    ON_RETURNING = 1 << 0, /* it returns, and does not call exit. This is always compared. */
    ON_RESULTS = 1 << 1,   /* what it returns; see subject_bit */
    ON_READS = 1 << 2,     /* the data that it reads */
    ON_GUARDS = 1 << 3,    /* it stays inside its buffer */
    ON_SILENCE = 1 << 4,   /* it prints nothing; see subject_bit */

    /* What fs_info and fs_ls print. Only the last of these depends on the wording. */
    ON_ANY_TEXT = 1 << 5,
    ON_LAYOUT = 1 << 6,
    ON_FREE_BLOCKS = 1 << 7,
    ON_FREE_ENTRIES = 1 << 8,
    ON_LISTED_NAMES = 1 << 9,
    ON_LISTED_ORDER = 1 << 10,
    ON_LISTED_SIZES = 1 << 11,
    ON_LISTED_BLOCKS = 1 << 12,
    ON_WORDING = 1 << 13,

    /* The disks. They are compared only if the script ends with nothing mounted. */
    ON_FILES = 1 << 14, /* their names */
    ON_SIZES = 1 << 15,
    ON_ENTRIES = 1 << 16, /* which entry each file has */
    ON_CLEAN = 1 << 17,   /* fslab check finds no damage */
    ON_DATA = 1 << 18,
    ON_FREE_COUNT = 1 << 19,
    ON_CHAINS = 1 << 20, /* which blocks each file has */

    ON_DISK = ON_FILES | ON_SIZES | ON_ENTRIES | ON_CLEAN | ON_DATA | ON_FREE_COUNT | ON_CHAINS,
    ON_EVERYTHING = 2 * ON_CHAINS - 1,
    FIRST_SUBJECT_BIT = 21
};

/* The bits above the aspects say which functions a check is about. Only those must be silent, and
 * must return exactly 0 or -1; the others only have to succeed or fail. A count or a size is always
 * compared exactly. fs_mount and fs_umount share a bit, as they share a topic. */
static inline unsigned subject_bit(enum function function)
{
    return 1U << (FIRST_SUBJECT_BIT + (function == CALL_MOUNT ? 0 : (unsigned)function - 1));
}

#define EVERY_SUBJECT (~0U << FIRST_SUBJECT_BIT)

#endif
