/* A case is a folder with a script and what should come of it, in any of the course's layouts. */
#ifndef FSLAB_GRADE_CASE_H
#define FSLAB_GRADE_CASE_H

#include "base/folder.h"
#include "formats/cmput379/edition.h"

/* In a case, this file holds the year of its edition. */
#define EDITION_FILE "edition"

struct test_case {
    char *folder;
    struct names files;
    const char *script;     /* one of the files */
    const char *streams[2]; /* the files that stdout and stderr must equal; either may be NULL */
    const struct edition *edition; /* that its file or its path names; else NULL */
};

/* Starts zeroed. */
struct cases {
    struct test_case *items;
    size_t count, capacity;
    struct names passed_over; /* folders with a script, but nothing that should come of it */
};

/* Adds the folder if it is a case, and every case beneath it. Links to folders are not followed. */
int cases_find(struct cases *cases, const char *folder);
void cases_free(struct cases *cases);

/* If `file` holds the expected content of an image, the length of that image's name; else 0. */
size_t case_image_name_length(const char *file);

#endif
