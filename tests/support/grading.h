/* What both courses' unit tests of grading share. */
#ifndef TESTS_SUPPORT_GRADING_H
#define TESTS_SUPPORT_GRADING_H

#include "lib/grade/scenario.h"

void expect_distinct_names_and_real_supports(const struct course *course);

struct planted_fault {
    const char *name;  /* for $BUG */
    const char *check; /* whose rule hunt should quote */
};

struct random_hunt {
    const struct course *course;
    const char *variant, *program;
    bool (*is_small)(const struct scenario *scenario);
};

/* Hunts with random scenarios alone, since the checks would find the fault first. */
void expect_small_finding(const struct random_hunt *setting, struct planted_fault fault);

#endif
