/* Makes random scenarios for a library. They avoid the open points. */
#ifndef FSLAB_ECS150_GRADING_GENERATE_H
#define FSLAB_ECS150_GRADING_GENERATE_H

#include "lib/grade/scenario.h"

/* The `generate` of struct course. */
int generate_calls(struct scenario *scenario, uint64_t seed, uint64_t number);

#endif
