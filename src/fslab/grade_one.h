/* The part of `fslab grade` that grades one submission. For a class it runs in a worker. */
#ifndef FSLAB_FSLAB_GRADE_ONE_H
#define FSLAB_FSLAB_GRADE_ONE_H

#include "fslab/verb.h"
#include "lib/class/submission.h"
#include "lib/class/summary.h"

struct grading {
    const struct call *call;
    struct plan plan;
    struct runner runner; /* only its first fields, for each submission to copy */
    struct roster roster;
    char *student_folder; /* with --out: that of the submission that is started next */
};

/* Stores the result in the roster, unless the run was interrupted. Reports any trouble. */
void grade_one(const struct grading *grading, size_t index);
/* Stores that a submission has no mark. */
int store_trouble(const struct grading *grading, size_t index, const char *message);

#endif
