/* The checks of `fslab grade` for a library. Each tries one rule, on a disk that we prepare. The
 * tables are in checks_mount.c, checks_files.c and checks_data.c. lib/grade/check.h explains $a,
 * {n}, ; and |.
 *
 * `disks` is in the words of disks.h, with a / between disk1 and disk2.
 *
 * `script` is in the lines of driver/calls.h. It runs after `mount disk1`, unless the check has
 * OWN_MOUNT. The line `end` closes all descriptors and unmounts, so that the disk can be compared.
 *
 * Every check compares what the calls return and read, so `aspects` names only what else counts.
 * The exception is a check with ON_SILENCE, which compares nothing more. */
#ifndef FSLAB_ECS150_GRADING_CHECKS_H
#define FSLAB_ECS150_GRADING_CHECKS_H

#include "ecs150/grading/aspect.h"
#include "lib/grade/check.h"

enum { OWN_MOUNT = FIRST_COURSE_FLAG };

#define QUIET_RULE(functions) \
    functions " nothing on stdout. Send errors and debugging text to stderr."

/* Each table ends with a check that has no name. */
extern const struct check library_mount_checks[], library_file_checks[], library_data_checks[];

enum { LIBRARY_TOPIC_COUNT = 9 };
extern const struct topic library_topics[LIBRARY_TOPIC_COUNT];

/* Whether the check's topic is about the function. Any other function in its script is a helper. */
bool check_is_about(const struct check *check, enum function function);

/* These two are `count_ways` and `build_check` of struct course. */
unsigned library_way_count(const struct check *check, const char *variant);
int library_check_scenario(const struct check *check, uint64_t seed, unsigned way,
                           struct scenario *scenario, unsigned *aspects);

/* Adds the lines of `end`. */
enum { CLOSING_LINES = 2 };
int add_closing_lines(struct scenario *scenario);

#endif
