/* Chooses the rule that a random scenario's failure breaks, from what differs. */
#ifndef FSLAB_CMPUT379_GRADING_RULES_H
#define FSLAB_CMPUT379_GRADING_RULES_H

#include "lib/grade/check.h"
#include "lib/grade/trial.h"

/* The trial should be shrunk, so that its last line is the one that goes wrong. */
const struct check *rule_of_trial(const struct trial *trial);

#endif
