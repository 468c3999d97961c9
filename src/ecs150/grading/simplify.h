/* Helps lib/grade/shrink.h to make a failing scenario small. */
#ifndef FSLAB_ECS150_GRADING_SIMPLIFY_H
#define FSLAB_ECS150_GRADING_SIMPLIFY_H

#include "lib/grade/shrink.h"

/* The `run_ahead` and the `shrink_disks` of struct course. */
int run_calls_ahead(const struct scenario *from, size_t count, struct scenario *to);
void drop_starting_files(struct shrinking *shrinking);

#endif
