/* src/fslab is the fslab command. Each verb, such as `fslab ls`, has a file of the same name, which
 * ends with its `struct verb`. Read the folder in this order:
 *
 *   verb.h     this file: what a verb is. verb.c has the table of options.
 *   main.c     parses the command line, and runs a verb from the table in verbs.c
 *   courses.c  the table of formats, with one row for each course
 *   access.h   opens an image, commits the changes, and prints errors
 *   rm.c       a short verb to start with
 *
 * The verbs, and the helpers that only they use:
 *
 *   reading    info.c, ls.c, cat.c, get.c, map.c, dump.c, diff.c (differences.h)
 *   writing    mkfs.c, put.c, mkdir.c, rm.c, mv.c, defrag.c, mount.c (copying.h, also for get)
 *   checking   check.c, repair.c, rules.c, damage.c
 *   grading    grade.c, test.c, gen.c, hunt.c (grading.h, grade_one.h, test_report.h)
 *   teaching   replay.c */
#ifndef FSLAB_FSLAB_VERB_H
#define FSLAB_FSLAB_VERB_H

#include "cmput379/format/edition.h"
#include "fslab/courses.h"
#include "lib/base/escape.h"
#include "lib/base/json.h"
#include "lib/base/status.h"
#include "lib/cli/options.h"

/* The rows of fslab_options, the table of options that all verbs share. */
enum fslab_option {
    OPT_LONG,
    OPT_ALL,
    OPT_LIST_RECURSIVE,
    OPT_RECURSIVE,
    OPT_PARENTS,
    OPT_DRY_RUN,
    OPT_NO_BACKUP,
    OPT_SIZE,
    OPT_FROM,
    OPT_FORCE,
    OPT_SVG,
    OPT_BLOCK,
    OPT_FOREGROUND,
    OPT_TRACE,
    OPT_MOUNT,
    OPT_SEED,
    OPT_CASE_COUNT,
    OPT_SECONDS,
    OPT_TIMEOUT,
    OPT_JOBS,
    OPT_JUNIT,
    OPT_IGNORE_SPACE,
    OPT_RUBRIC,
    OPT_VERBOSE,
    OPT_VALGRIND,
    OPT_GRADESCOPE,
    OPT_CONFINE,
    OPT_NO_CONFINE,
    OPT_CHECK,
    OPT_COURSE,
    OPT_RULE,
    OPT_OPEN_POINTS,
    OPT_OUT,
    OPT_FORMAT,
    OPT_EDITION,
    OPT_JSON,
    OPT_SYNC,
    OPT_HELP,
    OPT_VERSION,
    OPT_COUNT
};

extern const struct option fslab_options[OPT_COUNT];

#define UNIVERSAL_OPTIONS (OPTION(OPT_HELP) | OPTION(OPT_VERSION))
#define READING_OPTIONS (OPTION(OPT_FORMAT) | OPTION(OPT_EDITION))
#define REPORTING_OPTIONS (READING_OPTIONS | OPTION(OPT_JSON))
#define WRITING_OPTIONS (READING_OPTIONS | OPTION(OPT_SYNC))

/* Each verb uses the exit statuses of one of these standard tools. */
enum convention { LIKE_CP, LIKE_FSCK, LIKE_DIFF };

enum { FSCK_CLEAN = 0, FSCK_REPAIRED = 1, FSCK_DAMAGED = 4, FSCK_TROUBLE = 8, FSCK_USAGE = 16 };
enum { DIFF_SAME = 0, DIFF_FOUND = 1, DIFF_TROUBLE = 2 };

enum { ANY_NUMBER = -1 };

struct call;

struct verb {
    const char *name;
    const char *synopsis; /* the usage line, after the verb's name */
    const char *summary;
    const char *details; /* more help text; each line ends with a newline */
    const char *example; /* a command line, without "fslab " */
    uint64_t options, required_options;
    int least_operands, most_operands;
    enum convention convention;
    int (*run)(struct call *call); /* returns the exit status */
};

/* One run of a verb, with its parsed command line. */
struct call {
    const struct verb *verb;
    struct console *console;
    struct output *out;
    struct arguments arguments;
    char **operands;
    const struct format *format; /* NULL unless --format named one */
    const struct edition *edition;
    struct json *json; /* NULL without --json */
    int64_t now;
};

extern const struct verb verb_mkfs, verb_info, verb_ls, verb_cat, verb_put, verb_get, verb_mkdir,
    verb_rm, verb_mv, verb_check, verb_repair, verb_rules, verb_defrag, verb_map, verb_dump,
    verb_diff, verb_mount, verb_grade, verb_test, verb_gen, verb_hunt, verb_damage, verb_replay;

static inline const char *option_value(const struct call *call, enum fslab_option option)
{
    return call->arguments.values[option];
}

static inline bool has_option(const struct call *call, enum fslab_option option)
{
    return option_value(call, option) != NULL;
}

/* True if standard output is a terminal that shows colour, and NO_COLOR is not set. */
bool wants_colour(void);

/* Prints the message and the verb's usage line. Returns the verb's exit status for bad usage. */
int usage_error(const struct call *call, const char *format, ...) PRINTF_LIKE(2, 3);

/* These parse the value of an option. If the option is absent, the variable is not changed. If the
 * value is invalid, they print a usage error and return false. */
bool take_number(const struct call *call, enum fslab_option option, uint64_t least, uint64_t most,
                 uint64_t *number);
bool take_seconds(const struct call *call, enum fslab_option option, double *seconds);

#endif
