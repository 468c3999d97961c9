/* What only CMPUT 379 can say about a case: its edition, and whether its disks are real. */
#ifndef FSLAB_CMPUT379_GRADING_COURSE_CASE_H
#define FSLAB_CMPUT379_GRADING_COURSE_CASE_H

#include "cmput379/format/edition.h"
#include "lib/grade/case.h"

struct edition_choice {
    const struct edition *edition; /* for the cases that name none */
    const char *source;            /* where it came from, in words */
    bool is_fixed;                 /* it overrules what the cases name */
};

/* Sets each case's year, and adds to the problems, warnings and doubts. Returns 0 or -ENOMEM. */
int course_check_cases(struct cases *cases, struct edition_choice choice);

#endif
