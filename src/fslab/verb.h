/* A verb of fslab, and one call of it. */
#ifndef FSLAB_FSLAB_VERB_H
#define FSLAB_FSLAB_VERB_H

#include "cmput379/format/edition.h"
#include "fslab/courses.h"
#include "lib/base/escape.h"
#include "lib/base/json.h"
#include "lib/base/status.h"
#include "lib/cli/options.h"

/* Rows of the one table of options. */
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
    OPT_FOREGROUND,
    OPT_TRACE,
    OPT_MOUNT,
    OPT_SEED,
    OPT_CASE_COUNT,
    OPT_SECONDS,
    OPT_TIMEOUT,
    OPT_JOBS,
    OPT_JUNIT,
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

/* Whose exit statuses a verb has. */
enum convention { LIKE_CP, LIKE_FSCK, LIKE_DIFF };

enum { FSCK_CLEAN = 0, FSCK_REPAIRED = 1, FSCK_DAMAGED = 4, FSCK_TROUBLE = 8, FSCK_USAGE = 16 };
enum { DIFF_SAME = 0, DIFF_FOUND = 1, DIFF_TROUBLE = 2 };

enum { ANY_NUMBER = -1 };

struct call;

struct verb {
    const char *name;
    const char *synopsis; /* after the name */
    const char *summary;
    const char *details; /* whole lines */
    const char *example; /* after "fslab " */
    uint32_t options, required_options;
    int least_operands, most_operands;
    enum convention convention;
    int (*run)(struct call *call); /* returns the exit status */
};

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
    verb_rm, verb_mv, verb_check, verb_repair, verb_rules, verb_defrag, verb_map, verb_diff,
    verb_mount, verb_test, verb_gen, verb_hunt, verb_damage, verb_replay;

static inline const char *option_value(const struct call *call, enum fslab_option option)
{
    return call->arguments.values[option];
}

static inline bool has_option(const struct call *call, enum fslab_option option)
{
    return option_value(call, option) != NULL;
}

/* Says what is wrong and where help is, and returns the verb's exit status for that. */
int usage_error(const struct call *call, const char *format, ...) PRINTF_LIKE(2, 3);

/* These leave the value alone if the option is absent. They return false after a usage error. */
bool take_number(const struct call *call, enum fslab_option option, uint64_t least, uint64_t most,
                 uint64_t *number);
bool take_seconds(const struct call *call, enum fslab_option option, double *seconds);

#endif
