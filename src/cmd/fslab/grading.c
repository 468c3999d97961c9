#include "cmd/fslab/grading.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/bytes.h"

bool take_number(const struct call *call, enum fslab_option option, uint64_t least, uint64_t most,
                 uint64_t *number)
{
    const char *text = option_value(call, option);
    const char *rest;
    if (text == NULL ||
        (parse_number(text, number, &rest) && *rest == '\0' && *number >= least && *number <= most))
        return true;
    usage_error(call, "'%s' is not a number from %" PRIu64 " to %" PRIu64, shown(text).text, least,
                most);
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
    usage_error(call, "'%s' is not a number of seconds above 0", shown(text).text);
    return false;
}

bool grading_start(const struct call *call, double timeout, struct runner *runner)
{
    uint64_t jobs = 1;
#ifdef _SC_NPROCESSORS_ONLN
    const long processors = sysconf(_SC_NPROCESSORS_ONLN);
    jobs = processors > 1 ? min_u64((uint64_t)processors, MOST_JOBS) : 1;
#endif
    *runner = (struct runner){.timeout = timeout,
                              .edition = call->edition,
                              .edition_is_fixed = has_option(call, OPT_EDITION)};
    if (!take_seconds(call, OPT_TIMEOUT, &runner->timeout) ||
        !take_number(call, OPT_JOBS, 1, MOST_JOBS, &jobs))
        return false;
    runner->jobs = (unsigned)jobs;
    return grading_complain(call, runner, runner_open(runner, call->operands[0])) == 0;
}

int grading_complain(const struct call *call, const struct runner *runner, int status)
{
    if (status == -EINTR)
        console_error(call->console, "interrupted");
    else if (status != 0)
        console_error(call->console, "%s: %s",
                      shown(runner->culprit != NULL ? runner->culprit : call->operands[0]).text,
                      status == -ENOEXEC ? "cannot be run; is it built, and a program?"
                                         : status_text(status));
    return status;
}

int complain_of_folder(const struct call *call, const char *folder, int status)
{
    if (status != 0)
        console_error(call->console, "%s: %s", shown(folder).text,
                      status == -ENOTEMPTY
                          ? "it holds files that fslab did not write; name a new folder"
                          : status_text(status));
    return status;
}

void write_indented(struct output *out, const char *lines)
{
    for (size_t length; *lines != '\0'; lines += length + (lines[length] == '\n')) {
        length = strcspn(lines, "\n");
        output_format(out, "    %.*s\n", (int)length, lines);
    }
}
