/* Decides which of a library's failed checks takes the blame. */
#ifndef FSLAB_ECS150_GRADING_BLAME_H
#define FSLAB_ECS150_GRADING_BLAME_H

#include "lib/grade/grader.h"

extern const struct blame_rules ecs150_blame;

#endif
