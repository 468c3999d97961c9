/* The checks of `fslab grade`. Each tries one rule of the handout, on a small disk that we prepare.
 * The tables are in checks_parse.c, checks_mount.c and checks_commands.c, in a short notation that
 * check_scenario.c turns into a scenario.
 *
 * Anywhere in it, the seed decides these:
 *
 *   $a ... $z     a name of three letters. `$axy` has five.
 *   {n} {2m+1}    a sum of numbers and multiples of n and m, which are from 2 to 9
 *   {word 58}     a word of that many letters. {text 1024} has spaces too.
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
 * `script` is lines with ; between them. It runs after `M disk1`, unless the check has OWN_MOUNT.
 * Several scripts, with | between them, are ways to try the same rule, and one of them must pass.
 * A last line of ? stands for five ways to see which directory is the working directory: L, C, D, W
 * and E. So one broken command does not fail such a check. That directory must hold a file of at
 * least 2 blocks. */
#ifndef FSLAB_CMPUT379_GRADING_CHECKS_H
#define FSLAB_CMPUT379_GRADING_CHECKS_H

#include "cmput379/grading/aspect.h"
#include "cmput379/grading/scenario.h"
#include "lib/grade/marks.h"

enum check_flag {
    /* It only asks whether the topic's command does anything. If all such checks of a topic fail,
     * its other checks prove nothing, even those that pass. */
    BASIC = 1 << 0,
    /* It asks that valid input is accepted. It takes the blame when other checks' input is refused.
     */
    ACCEPTS = 1 << 1,
    OWN_MOUNT = 1 << 2,
    NO_LAST_NEWLINE = 1 << 3,
    ONLY_2025 = 1 << 4,
    /* In an edition without E, its E lines are dropped. Any other check that has one is left out.
     */
    E_IS_OPTIONAL = 1 << 5
};

struct check {
    const char *name; /* "topic/what". Rubrics and scripts depend on it, so it never changes. */
    const char *rule;
    const char *disks;
    const char *script;
    unsigned aspects;
    unsigned flags;
    /* Names of other checks, with spaces between them. If one of those fails, a failure of this
     * check is only its consequence. The BASIC checks of the script's commands count as named. */
    const char *leans_on;
};

#define CHECK(title, sentence, start, lines, ...)                                 \
    {                                                                             \
        .name = (title), .rule = (sentence), .disks = (start), .script = (lines), \
        .aspects = __VA_ARGS__                                                    \
    }

/* Each table ends with a check that has no name. */
extern const struct check parse_checks[], mount_checks[], command_checks[];

enum { TOPIC_COUNT = 11 };
extern const struct topic check_topics[TOPIC_COUNT];

const struct topic *topic_of_check(const struct check *check);
bool check_is_in_topic(const struct check *check, const char *topic);
/* The topic of a line's command, or `parse` if the line is not valid. */
const struct topic *topic_of_line(const char *line, const struct edition *edition);

/* The checks of all editions, from 0 until it returns NULL. */
const struct check *check_at(size_t index);
/* NULL if there is none of that name. */
const struct check *check_named(const char *name);
bool check_is_in_edition(const struct check *check, const struct edition *edition);

unsigned check_way_count(const struct check *check, const struct edition *edition);
/* Builds one way of the check into `scenario`, whose edition is set, and gives the aspects to
 * compare. Returns -ENOENT if the check has no such way. Call scenario_free even if this fails. */
int check_scenario(const struct check *check, uint64_t seed, unsigned way,
                   struct scenario *scenario, unsigned *aspects);

#endif
