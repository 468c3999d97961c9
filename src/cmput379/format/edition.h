/* An edition is one year's version of the assignment. struct edition holds everything that differs
 * between the years. */
#ifndef FSLAB_CMPUT379_FORMAT_EDITION_H
#define FSLAB_CMPUT379_FORMAT_EDITION_H

#include "lib/volume/report.h"

/* The checks that M can make. In rules.c, each rule says which check it belongs to. */
enum course_check {
    CHECK_NONE,      /* for a rule that M ignores */
    CHECK_LENGTH,    /* the image is too short. M reports this before any other check. */
    CHECK_FREE_LIST, /* this and the next five are the handout's checks 1 to 6 */
    CHECK_NAMES,
    CHECK_INODE_STATE,
    CHECK_START_BLOCK,
    CHECK_DIRECTORY,
    CHECK_PARENT,
    CHECK_OWN_PARENT, /* this and the next are only in the 2025 edition */
    CHECK_NAME_START,
    CHECK_COUNT
};

struct edition {
    const char *year;
    uint8_t codes[CHECK_COUNT]; /* each check's error code; 0 if the edition skips the check */
    bool prints_blocks_word;    /* as in "Cannot allocate 3 blocks on disk0" */
    bool has_resize;            /* the E command exists */
};

enum { EDITION_COUNT = 3 };
#define EDITION_YEARS "2019, 2024 or 2025"
#define NO_SUCH_EDITION "there is no edition '%s'; --edition and FS_EDITION take " EDITION_YEARS

extern const struct edition editions[EDITION_COUNT];

/* Returns `option` if it is not NULL, else $FS_EDITION if it is set and not empty, else "2019". */
const char *edition_year(const char *option);
/* Returns NULL if that year has no edition. */
const struct edition *edition_find(const char *year);

/* Returns the error code of a rule in this edition, or 0 if M ignores the rule. */
unsigned edition_code(const struct edition *edition, const struct rule *rule);
/* Returns the finding that M reports: a short image, or else the first finding with the smallest
 * error code. Returns NULL if the disk mounts. */
const struct finding *edition_mount_error(const struct edition *edition,
                                          const struct report *report);
/* Returns the error code that M prints, or 0 if the disk mounts. */
unsigned edition_mount_code(const struct edition *edition, const struct report *report);

#endif
