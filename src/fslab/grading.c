#include "fslab/grading.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "cmput379/grading/course.h"
#include "ecs150/grading/course.h"
#include "ecs150/grading/link.h"
#include "lib/base/bytes.h"

static const struct course *course_named(const struct call *call, const char *name)
{
    static const struct course *const courses[] = {&cmput379_course, &ecs150_course};
    for (size_t i = 0; i < COUNT_OF(courses); i++) {
        if (strcmp(courses[i]->format->name, name) == 0)
            return courses[i];
    }
    if (format_named(name) != NULL)
        usage_error(call,
                    "%s has no grader, because its solutions have too little interface in common; "
                    "'fslab check' and 'fslab diff' work on its images",
                    name);
    else
        usage_error(call,
                    "there is no course '%s'; the courses with a grader are cmput379 and ecs150",
                    escaped(name).text);
    return NULL;
}

const struct course *grading_course(const struct call *call, const char *program)
{
    const char *name = option_value(call, OPT_COURSE);
    const struct course *course = name != NULL ? course_named(call, name)
                                  : program != NULL && is_library(program) ? &ecs150_course
                                                                           : &cmput379_course;
    if (course != &ecs150_course || !has_option(call, OPT_OPEN_POINTS))
        return course;
    usage_error(call, "--open-points is only for cmput379");
    return NULL;
}

const char *grading_variant(const struct call *call, const struct course *course)
{
    return course->variant_file != NULL ? call->edition->year : NULL;
}

bool grading_open(const struct call *call, double timeout, struct runner *runner)
{
    uint64_t jobs = 1;
#ifdef _SC_NPROCESSORS_ONLN
    const long processors = sysconf(_SC_NPROCESSORS_ONLN);
    jobs = processors > 1 ? min_u64((uint64_t)processors, MOST_JOBS) : 1;
#endif
    *runner = (struct runner){.timeout = timeout, .confines = has_option(call, OPT_CONFINE)};
    if (!take_seconds(call, OPT_TIMEOUT, &runner->timeout) ||
        !take_number(call, OPT_JOBS, 1, MOST_JOBS, &jobs))
        return false;
    runner->jobs = (unsigned)jobs;
    return grading_report_failure(call, "$TMPDIR", runner, runner_open(runner)) == 0;
}

int grading_load(const struct call *call, const struct course *course, const char *program,
                 struct runner *runner)
{
    const int status = course->load(runner, program);
    /* An installed fslab brings an fs of its own, which passes everything. */
    if (status == 0 && runner->searches_path)
        console_error(call->console,
                      "%s: warning: it is not in this folder, so PATH is searched for it",
                      escaped(program).text);
    return status;
}

bool grading_start(const struct call *call, const struct course *course, double timeout,
                   struct runner *runner)
{
    const char *program = call->operands[0];
    return grading_open(call, timeout, runner) &&
           grading_report_failure(call, program, runner,
                                  grading_load(call, course, program, runner)) == 0;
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
        "it runs no command when it is started as 'fs command_file'. For ECS 150, give libfs.a.",
        escaped(program).text);
}

int grading_report_failure(const struct call *call, const char *program, struct runner *runner,
                           int status)
{
    struct output message = {0};
    if (status != 0) {
        runner_describe_failure(runner, program, status, &message);
        console_error(call->console, "%s", output_string(&message));
    }
    output_close(&message);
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
