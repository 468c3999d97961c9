/* Decides which check takes the blame when one fault makes several checks fail. */
#ifndef FSLAB_CMPUT379_GRADING_BLAME_H
#define FSLAB_CMPUT379_GRADING_BLAME_H

#include "lib/grade/grader.h"

extern const struct blame_rules cmput379_blame;

#endif
