#include "fslab/grading.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "cmput379/grading/course.h"
#include "ecs150/grading/course.h"
#include "lib/base/bytes.h"

const struct course *const graded_courses[] = {&cmput379_course, &ecs150_course, NULL};

static const struct course *course_named(const struct call *call, const char *name)
{
    for (const struct course *const *course = graded_courses; *course != NULL; course++) {
        if (strcmp((*course)->format->name, name) == 0)
            return *course;
    }
    if (format_named(name) != NULL)
        usage_error(call,
                    "%s has no grader, because each student's program takes other commands; "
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
    const struct course *course = name != NULL      ? course_named(call, name)
                                  : program != NULL ? course_of_file(graded_courses, program)
                                                    : graded_courses[0];
    if (course != &ecs150_course || !has_option(call, OPT_OPEN_POINTS))
        return course;
    usage_error(call, "--open-points is only for cmput379");
    return NULL;
}

const char *grading_variant(const struct call *call, const struct course *course)
{
    return course->variant_file != NULL ? call->edition->year : NULL;
}

bool grading_read_options(const struct call *call, double timeout, struct runner *runner)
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
    return true;
}

void grading_warn_of_path(const struct call *call, const char *program, const struct runner *runner)
{
    /* An installed fslab brings an fs of its own, which passes everything. */
    if (runner->searches_path)
        console_error(call->console,
                      "%s: warning: it is not in this folder, so PATH is searched for it",
                      escaped(program).text);
}

bool grading_start(const struct call *call, const struct course *course, double timeout,
                   struct runner *runner)
{
    const char *program = call->operands[0];
    if (!grading_read_options(call, timeout, runner))
        return false;
    int status = runner_open(runner);
    if (status == 0)
        status = course->load(runner, program);
    if (status == 0)
        grading_warn_of_path(call, program, runner);
    /* Scripts read the stdout of these verbs, so the line goes to stderr. */
    if (status == 0 && runner->confines) {
        const char *const secrets[] = {call->operands[call->arguments.operand_count - 1],
                                       runner->scratch, NULL};
        confinement_describe(&runner->confinement, false, secrets, call->console->err);
        output_char(call->console->err, '\n');
    }
    return grading_report_failure(call, program, runner, status) == 0;
}

/* The start of the JSON may be on the screen, with its line not yet ended. */
static bool shows_progress(const struct call *call)
{
    return isatty(STDERR_FILENO) && (call->json == NULL || !isatty(STDOUT_FILENO));
}

static void erase_progress(const struct call *call)
{
    enum { PROGRESS_WIDTH = 56 };
    output_format(call->console->err, "\r%*s\r", PROGRESS_WIDTH, "");
    output_flush(call->console->err);
}

static void write_progress(void *context, uint64_t runs)
{
    struct console *console = context;
    output_format(console->err, "\rRunning the program: %" PRIu64 " scripts so far", runs);
    output_flush(console->err);
}

void grading_show_progress(const struct call *call, struct runner *runner)
{
    if (shows_progress(call)) {
        runner->on_progress = write_progress;
        runner->progress_context = call->console;
        console_flush(call->console);
        write_progress(call->console, runner->runs);
    }
}

void grading_hide_progress(const struct call *call, struct runner *runner)
{
    if (runner->on_progress != NULL)
        erase_progress(call);
    runner->on_progress = NULL;
}

void grading_show_count(const struct call *call, size_t done, size_t count)
{
    /* The cursor goes back to the start, so that a worker's message replaces the count. */
    if (count > 1 && shows_progress(call)) {
        output_format(call->console->err, "\rGraded %zu of %zu\r", done, count);
        output_flush(call->console->err);
    }
}

void grading_hide_count(const struct call *call, size_t count)
{
    if (count > 1 && shows_progress(call))
        erase_progress(call);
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
