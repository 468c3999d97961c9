/* Looks for a script on which a program and our simulator differ, and shrinks it. */
#ifndef FSLAB_CMPUT379_GRADING_HUNT_H
#define FSLAB_CMPUT379_GRADING_HUNT_H

#include "cmput379/grading/scenario.h"
#include "lib/grade/judge.h"

/* The caller zeroes it, and sets the first fields and those of `scenario`. */
struct hunt {
    struct runner *runner;
    uint64_t seed;
    double seconds; /* for the search; shrinking has time of its own */

    uint64_t scripts; /* that were tried */
    bool found;
    struct scenario scenario;
    struct verdict verdict;
};

int hunt_run(struct hunt *hunt);
void hunt_free(struct hunt *hunt);

/* What the handout asks of a command, in a sentence or two. */
const char *handout_rule(const char *line, const struct edition *edition);

#endif
