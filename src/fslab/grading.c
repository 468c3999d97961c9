#include "fslab/grading.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/bytes.h"

bool grading_start(const struct call *call, const char *program, double timeout,
                   struct runner *runner)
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
    if (grading_report_failure(call, program, runner, runner_open(runner, program)) != 0)
        return false;
    /* An installed fslab brings an fs of its own, which passes everything. */
    if (runner->searches_path)
        console_error(call->console,
                      "%s: warning: it is not in this folder, so PATH is searched for it",
                      escaped(program).text);
    return true;
}

static void write_progress(void *context, uint64_t runs)
{
    struct console *console = context;
    output_format(console->err, "\rRunning the program: %" PRIu64 " scripts so far", runs);
    output_flush(console->err);
}

void grading_show_progress(const struct call *call, struct runner *runner)
{
    /* JSON for an earlier submission may be on the screen, with its last line not yet ended. */
    if (isatty(STDERR_FILENO) && (call->json == NULL || !isatty(STDOUT_FILENO))) {
        runner->on_progress = write_progress;
        runner->progress_context = call->console;
        console_flush(call->console);
        write_progress(call->console, runner->runs);
    }
}

void grading_hide_progress(const struct call *call, struct runner *runner)
{
    enum { PROGRESS_WIDTH = 56 };
    if (runner->on_progress != NULL) {
        output_format(call->console->err, "\r%*s\r", PROGRESS_WIDTH, "");
        output_flush(call->console->err);
    }
    runner->on_progress = NULL;
}

void grading_report_other_course(const struct call *call, const char *program)
{
    console_error(
        call->console,
        "%s: this does not look like a CMPUT 379 program, and may belong to another course: "
        "it runs no command when it is started as 'fs command_file'",
        escaped(program).text);
}

int grading_report_failure(const struct call *call, const char *program, struct runner *runner,
                           int status)
{
    if (status == -EINTR)
        console_error(call->console, "interrupted");
    else if (status == -ENOEXEC)
        console_error(call->console, "%s: cannot be run: %s", escaped(program).text,
                      output_string(&runner->cause));
    else
        console_report_failure(call->console, runner->culprit != NULL ? runner->culprit : program,
                               status);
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
