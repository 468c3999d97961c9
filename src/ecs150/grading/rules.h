/* Chooses the rule to quote for a random scenario that failed. */
#ifndef FSLAB_ECS150_GRADING_RULES_H
#define FSLAB_ECS150_GRADING_RULES_H

#include "lib/grade/check.h"
#include "lib/grade/trial.h"

/* The `rule_of` of struct course. */
const struct check *rule_of_calls(const struct trial *trial);

#endif
