/* Makes random scenarios for the hard parts of the assignment. Each number has one of several
 * themes. Scenario 0 alone causes every error message and every consistency code. */
#ifndef FSLAB_CMPUT379_GRADING_GENERATE_H
#define FSLAB_CMPUT379_GRADING_GENERATE_H

#include "cmput379/grading/simulation.h"

/* Generated scenarios damage all but the first SOUND_DISKS of their disks. */
enum { SOUND_DISKS = 2 };

/* The same seed and number give the same scenario on every machine. Call scenario_free even if this
 * fails. */
int generate(struct scenario *scenario, uint64_t seed, uint64_t number);

#endif
