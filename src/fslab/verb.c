#include "fslab/verb.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

const struct option fslab_options[OPT_COUNT] = {
    [OPT_LONG] = {NULL, 'l', NULL, "show type, size, blocks, first block and time"},
    [OPT_ALL] = {"all", 'a', NULL, "show names that start with a dot"},
    [OPT_LIST_RECURSIVE] = {"recursive", 'R', NULL, "list subdirectories too"},
    [OPT_RECURSIVE] = {"recursive", 'r', NULL, "include directories and everything in them"},
    [OPT_PARENTS] = {"parents", 'p', NULL, "make missing parents, and accept existing directories"},
    [OPT_DRY_RUN] = {"dry-run", 'n', NULL, "show what would be done, but change nothing"},
    [OPT_NO_BACKUP] = {"no-backup", 0, NULL, "do not copy the image to IMAGE.bak first"},
    [OPT_SIZE] = {"size", 0, "BYTES", "the image's size, such as 131072, 128K, 64M or 1G"},
    [OPT_FROM] = {"from", 0, "DIR", "fill the image with the contents of this folder"},
    [OPT_FORCE] = {"force", 0, NULL, "go ahead even if this may destroy data"},
    [OPT_SVG] = {"svg", 0, "FILE", "write an SVG picture to FILE (- for standard output)"},
    [OPT_BLOCK] = {"block", 0, "N", "show only this block, with all of its bytes"},
    [OPT_FOREGROUND] = {"foreground", 'f', NULL, "stay in the foreground"},
    [OPT_TRACE] = {"trace", 'd', NULL, "like -f, and show each request on standard error"},
    [OPT_MOUNT] = {NULL, 'o', "ro", "mount read-only"},
    [OPT_SEED] = {"seed", 0, "N", "the seed for random choices; default 1"},
    [OPT_CASE_COUNT] = {"count", 0, "N", "how many cases to write; default 20"},
    [OPT_SECONDS] = {"seconds", 0, "S", "how many seconds to search; default 15"},
    [OPT_TIMEOUT] = {"timeout", 0, "S", "time limit of a run; default 3 (a library 1, test 10)"},
    [OPT_JOBS] = {"jobs", 'j', "N", "cases to run at once; default one per processor"},
    [OPT_JUNIT] = {"junit", 0, "FILE", "also write the results as JUnit XML"},
    [OPT_IGNORE_SPACE] = {"ignore-space", 0, NULL,
                          "ignore blank lines, and spaces and tabs around a line"},
    [OPT_RUBRIC] = {"rubric", 0, "FILE", "take the points of topics and checks from FILE"},
    [OPT_VERBOSE] = {"verbose", 'v', NULL, "show every check that did not pass"},
    [OPT_VALGRIND] = {"valgrind", 0, NULL, "also give points for the use of memory"},
    [OPT_GRADESCOPE] = {"gradescope", 0, "FILE", "also write the result for Gradescope"},
    [OPT_CONFINE] = {"confine", 0, NULL, "keep the program away from your files and the network"},
    [OPT_NO_CONFINE] = {"no-confine", 0, NULL, "build and run with all of your rights"},
    [OPT_CHECK] = {"check", 0, "NAME", "write the cases of this check of 'fslab grade'"},
    [OPT_COURSE] = {"course", 0, "C", "the course: cmput379 or ecs150"},
    [OPT_RULE] = {"rule", 0, "RULE", "the rule to break; 'fslab rules' lists them"},
    [OPT_OPEN_POINTS] = {"open-points", 0, NULL,
                         "also test behaviour that the handout does not specify"},
    [OPT_OUT] = {"out", 0, "PATH", "the file or folder for the result"},
    [OPT_FORMAT] = {"format", 0, "F", "the image's format"},
    [OPT_EDITION] = {"edition", 0, "YEAR", "the edition of CMPUT 379: " EDITION_YEARS},
    [OPT_JSON] = {"json", 0, NULL, "print the result as JSON"},
    [OPT_SYNC] = {"sync", 0, NULL, "also protect the change from a power cut (slower)"},
    [OPT_HELP] = {"help", 'h', NULL, "show this text"},
    [OPT_VERSION] = {"version", 0, NULL, "show the version"},
};

bool wants_colour(void)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && (no_colour == NULL || no_colour[0] == '\0') &&
           (terminal == NULL || strcmp(terminal, "dumb") != 0);
}

int usage_error(const struct call *call, const char *format, ...)
{
    struct output *err = call->console->err;
    va_list arguments;
    va_start(arguments, format);
    output_format(err, "fslab %s: ", call->verb->name);
    output_vformat(err, format, arguments);
    va_end(arguments);
    output_format(err, "\nUsage: fslab %s %s\nRun 'fslab %s --help' for details.\n",
                  call->verb->name, call->verb->synopsis, call->verb->name);
    return call->verb->convention == LIKE_FSCK ? FSCK_USAGE : EXIT_USAGE;
}

bool take_number(const struct call *call, enum fslab_option option, uint64_t least, uint64_t most,
                 uint64_t *number)
{
    const char *text = option_value(call, option);
    const char *rest;
    if (text == NULL ||
        (parse_number(text, number, &rest) && *rest == '\0' && *number >= least && *number <= most))
        return true;
    usage_error(call, "'%s' is not a number from %" PRIu64 " to %" PRIu64, escaped(text).text,
                least, most);
    return false;
}

bool take_seconds(const struct call *call, enum fslab_option option, double *seconds)
{
    const char *text = option_value(call, option);
    char *rest = NULL;
    if (text != NULL)
        *seconds = strtod(text, &rest);
    if (text == NULL || (*rest == '\0' && *seconds > 0))
        return true;
    usage_error(call, "'%s' is not a number of seconds above 0", escaped(text).text);
    return false;
}
