/* Makes scenarios that are aimed at the corners of the assignment. They take turns among several
 * themes, and the first alone reaches every message and consistency code. */
#ifndef FSLAB_CMPUT379_GRADING_GENERATE_H
#define FSLAB_CMPUT379_GRADING_GENERATE_H

#include "cmput379/grading/scenario.h"

/* The same seed and number give the same scenario everywhere. Free it after a failure too. */
int generate(struct scenario *scenario, uint64_t seed, uint64_t number);

#endif
