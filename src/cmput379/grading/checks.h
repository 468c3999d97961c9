/* The checks of `fslab grade`. Each tries one rule of the handout, on a small disk that we prepare.
 * The tables are in the four files checks_*.c, in a short notation that
 * check_scenario.c turns into a scenario. lib/grade/check.h explains $a, {n}, ; and |.
 *
 * `disks` is a list of words. Each entry takes the next inode and the next blocks.
 *
 *   $a:3  $d/  $d/$a:3   a file of 3 blocks, a directory, and a file in that directory
 *   $a:3=0  $a:3=b       its blocks hold zeros, or binary data. Otherwise they are full of text.
 *   _2  @126  #125       skip 2 blocks; go on at block 126; go on at inode 125
 *   fill:1               make directories until only 1 inode is free
 *   mark:9  unmark:9     change the free-space list
 *   0.start=128          change a field of inode 0: name, size, start, dir, parent or byte0-4
 *   |disk2  |spare_disk  the words after this are for that disk. The first is disk1.
 *
 * `script` runs after `M disk1`, unless the check has OWN_MOUNT.
 * A last line of ? stands for five ways to see which directory is the working directory: L, C, D, W
 * and E. So one broken command does not fail such a check. That directory must hold a file of at
 * least 2 blocks. */
#ifndef FSLAB_CMPUT379_GRADING_CHECKS_H
#define FSLAB_CMPUT379_GRADING_CHECKS_H

#include "cmput379/grading/aspect.h"
#include "cmput379/grading/simulation.h"
#include "lib/grade/check.h"

enum {
    /* It asks that valid input is accepted. It takes the blame when other input is refused. */
    ACCEPTS = FIRST_COURSE_FLAG,
    OWN_MOUNT = FIRST_COURSE_FLAG << 1,
    NO_LAST_NEWLINE = FIRST_COURSE_FLAG << 2,
    ONLY_2025 = FIRST_COURSE_FLAG << 3,
    /* In an edition without E, its E lines are dropped. Any other check with E is left out. */
    E_IS_OPTIONAL = FIRST_COURSE_FLAG << 4
};

/* The two checks that run first. */
#define EMPTY_SCRIPT_CHECK "parse/empty-script"
#define VALID_DISK_CHECK "mount/valid-disk"
/* It shows that the commands after M are run. */
#define MOUNTS_CHECK "mount/mounts"

/* Short forms for the tables. */
#define REFUSED (ON_ERRORS | ON_DISKS)
#define W_WORKS "write/right-block write/stores-buffer"
#define W_WORKS_FULLY W_WORKS " write/whole-block"

/* Each table ends with a check that has no name. */
extern const struct check parse_checks[], mount_checks[], command_checks[], moving_checks[];

enum { TOPIC_COUNT = 11 };
extern const struct topic check_topics[TOPIC_COUNT];

/* The topic of a line's command, or `parse` if the line is not valid. */
const struct topic *topic_of_line(const char *line, const struct edition *edition);

/* These two are `count_ways` and `build_check` of struct course. */
unsigned check_way_count(const struct check *check, const char *year);
int check_scenario(const struct check *check, uint64_t seed, unsigned way,
                   struct scenario *scenario, unsigned *aspects);

#endif
