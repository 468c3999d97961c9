/* The course has changed the assignment over the years. Everything that differs is a field here. */
#ifndef FSLAB_CMPUT379_FORMAT_EDITION_H
#define FSLAB_CMPUT379_FORMAT_EDITION_H

#include "lib/volume/report.h"

/* The handout's consistency checks, as `course_check` names them. */
enum course_check {
    CHECK_NONE,
    CHECK_LENGTH, /* of the image: nothing else is examined when this fails */
    CHECK_FREE_LIST,
    CHECK_NAMES,
    CHECK_INODE_STATE,
    CHECK_START_BLOCK,
    CHECK_DIRECTORY,
    CHECK_PARENT,
    CHECK_OWN_PARENT,
    CHECK_NAME_START,
    CHECK_COUNT
};

struct edition {
    const char *year;
    uint8_t codes[CHECK_COUNT]; /* 0: the edition does not make this check */
    bool says_blocks;           /* "Cannot allocate 3 blocks on" */
    bool has_resize;
};

enum { EDITION_COUNT = 3 };
#define EDITION_YEARS "2019, 2024 or 2025"
#define NO_SUCH_EDITION "there is no edition '%s'; --edition and FS_EDITION take " EDITION_YEARS

extern const struct edition editions[EDITION_COUNT];

/* The year that applies: `option` if that is not NULL, else FS_EDITION, else the handout's. */
const char *edition_year(const char *option);
/* NULL if there is none of that year. */
const struct edition *edition_find(const char *year);

unsigned edition_code(const struct edition *edition, const struct rule *rule);
/* The finding for which M refuses the disk, or NULL if it mounts. */
const struct finding *edition_refusal(const struct edition *edition, const struct report *report);
/* The code that M prints for that finding, or 0. */
unsigned edition_mount_code(const struct edition *edition, const struct report *report);

#endif
