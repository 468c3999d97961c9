#include "fslab/grading.h"

#include <stdlib.h>
#include <unistd.h>

#include "lib/base/bytes.h"

bool grading_start(const struct call *call, double timeout, struct runner *runner)
{
    uint64_t jobs = 1;
#ifdef _SC_NPROCESSORS_ONLN
    const long processors = sysconf(_SC_NPROCESSORS_ONLN);
    jobs = processors > 1 ? min_u64((uint64_t)processors, MOST_JOBS) : 1;
#endif
    *runner = (struct runner){.timeout = timeout};
    if (!take_seconds(call, OPT_TIMEOUT, &runner->timeout) ||
        !take_number(call, OPT_JOBS, 1, MOST_JOBS, &jobs))
        return false;
    runner->jobs = (unsigned)jobs;
    if (grading_report_failure(call, runner, runner_open(runner, call->operands[0])) != 0)
        return false;
    /* An installed fslab brings an fs of its own, which passes everything. */
    if (runner->searches_path)
        console_error(call->console,
                      "%s: warning: it is not in this folder, so PATH is searched for it",
                      escaped(call->operands[0]).text);
    return true;
}

int grading_report_failure(const struct call *call, struct runner *runner, int status)
{
    if (status == -EINTR)
        console_error(call->console, "interrupted");
    else if (status == -ENOEXEC)
        console_error(call->console, "%s: cannot be run: %s", escaped(call->operands[0]).text,
                      output_string(&runner->cause));
    else
        console_report_failure(
            call->console, runner->culprit != NULL ? runner->culprit : call->operands[0], status);
    return status;
}

int grading_report_folder_failure(const struct call *call, const char *folder, char *obstacle,
                                  int status)
{
    if (status == -ERR_NOT_OUR_FOLDER)
        console_error(call->console,
                      "%s: it holds '%s', which fslab did not write or which has changed since; "
                      "name a new folder, or empty this one",
                      escaped(folder).text, escaped(obstacle).text);
    else
        console_report_failure(call->console, folder, status);
    free(obstacle);
    return status;
}

void write_indented(struct output *out, const char *lines)
{
    for (size_t length; *lines != '\0'; lines += length + (lines[length] == '\n')) {
        length = strcspn(lines, "\n");
        output_format(out, "    %.*s\n", (int)length, lines);
    }
}
