#include "lib/grade/runner.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/escape.h"
#include "lib/base/folder.h"
#include "lib/base/status.h"
#include "lib/grade/executable.h"
#include "lib/grade/scratch.h"
#include "lib/grade/signals.h"

/* What a program may write to a file, beyond the size of the largest file that it is given. */
enum { SPARE_BYTES = 16 << 20 };

enum { HOME, WORK, STDOUT_PATH, STDERR_PATH, JOB_STRINGS };

struct job {
    pid_t supervisor; /* 0 if the job is idle */
    size_t index;     /* in the batch */
    double started;
    char *strings[JOB_STRINGS];
    struct launch launch;
};

/* Whatever the umask is, a confined user must be able to go through the folder. */
static int make_open_folder(const char *path)
{
    return path != NULL && mkdir(path, 0755) == 0 && chmod(path, 0755) == 0 ? 0
                                                                            : status_from_errno();
}

int runner_open(struct runner *runner)
{
    int status = first_failure(signals_catch(), scratch_make(&runner->scratch));
    if (status == 0)
        status = make_open_folder(runner->student_folder = path_join(runner->scratch, "student"));
    if (status == 0 && runner->confines)
        status = confinement_start(&runner->confinement, runner->scratch, runner->student_folder);
    runner->culprit = status != 0 ? "$TMPDIR" : NULL;
    return status;
}

int runner_make_folder(const struct runner *runner, const char *name, char **path)
{
    return make_open_folder(*path = path_join(runner->student_folder, name));
}

static int copy_program(struct runner *runner)
{
    char *folder;
    int status = runner_make_folder(runner, "program", &folder);
    runner->program = status == 0 ? path_join(folder, path_name(runner->submitted)) : NULL;
    if (status == 0)
        status =
            runner->program != NULL ? copy_file(runner->submitted, runner->program, 0755) : -ENOMEM;
    if (status == 0)
        status = confinement_hand_over(&runner->confinement, folder);
    free(folder);
    return status;
}

int runner_use_program(struct runner *runner, const char *program)
{
    const int status = executable_find(program, &runner->submitted, &runner->searches_path);
    if (status == -ENOENT && runner->searches_path) {
        output_text(&runner->cause, "it is neither in this folder nor on PATH");
        return -ENOEXEC;
    }
    if (status != 0)
        return status;
    runner->needs_shell = executable_needs_shell(runner->submitted);
    if (runner->confines && !path_is_inside(runner->submitted, runner->student_folder))
        return copy_program(runner);
    runner->program = strdup(runner->submitted);
    return runner->program != NULL ? 0 : -ENOMEM;
}

void runner_close(struct runner *runner)
{
    if (runner->scratch != NULL)
        scratch_remove(runner->scratch);
    free(runner->scratch);
    free(runner->student_folder);
    free(runner->submitted);
    free(runner->shown_path);
    free(runner->program);
    output_close(&runner->cause);
}

void runner_describe_failure(struct runner *runner, const char *path, int status,
                             struct output *out)
{
    const char *cause = output_string(&runner->cause);
    const size_t length = strlen(cause);
    if (status == -EINTR)
        output_text(out, "interrupted");
    else if (length > 0)
        output_format(out, "%s: cannot be run: %.*s", escaped(path).text,
                      (int)(length - (cause[length - 1] == '\n')), cause);
    else
        output_format(out, "%s: %s", escaped(runner->culprit != NULL ? runner->culprit : path).text,
                      status_text(status));
}

static void end_job(struct job *job)
{
    if (job->strings[HOME] != NULL)
        scratch_remove(job->strings[HOME]);
    for (size_t i = 0; i < JOB_STRINGS; i++)
        free(job->strings[i]);
    *job = (struct job){0};
}

static int start_job(const struct runner *runner, const struct batch *batch, struct job *job)
{
    char name[32];
    char **strings = job->strings;
    snprintf(name, sizeof name, "run-%zu", job->index);
    strings[HOME] = path_join(runner->scratch, name);
    if (strings[HOME] == NULL || (strings[WORK] = path_join(strings[HOME], "case")) == NULL ||
        (strings[STDOUT_PATH] = path_join(strings[HOME], "stdout")) == NULL ||
        (strings[STDERR_PATH] = path_join(strings[HOME], "stderr")) == NULL ||
        make_open_folder(strings[HOME]) != 0)
        return status_from_errno();
    job->launch = (struct launch){.program = runner->program,
                                  .needs_shell = runner->needs_shell,
                                  .tool = runner->tool,
                                  .confinement = &runner->confinement,
                                  .folder = strings[WORK],
                                  .stream_paths = {strings[STDOUT_PATH], strings[STDERR_PATH]},
                                  .timeout = runner->timeout};
    int status = batch->prepare(batch->context, job->index, &job->launch);
    if (status == 0 && job->launch.program != NULL)
        status = confinement_hand_over(&runner->confinement, strings[WORK]);
    if (status != 0)
        return status;

    job->launch.most_bytes += SPARE_BYTES;
    job->started = clock_elapsed();
    const pid_t supervisor = signals_fork_supervisor();
    if (supervisor == 0)
        _exit(supervise(&job->launch));
    job->supervisor = supervisor > 0 ? supervisor : 0;
    return supervisor > 0 ? 0 : status_from_errno();
}

/* Waits for any job to end, and hands it to the batch. */
static int finish_a_job(struct runner *runner, const struct batch *batch, struct job *jobs)
{
    int ending;
    const pid_t ended = signals_interrupted() ? -1 : waitpid(-1, &ending, 0);
    if (ended < 0)
        return signals_interrupted() ? -EINTR : errno == EINTR ? 0 : status_from_errno();
    struct job *job = jobs;
    while (job < jobs + runner->jobs && job->supervisor != ended)
        job++;
    if (job == jobs + runner->jobs)
        return 0;

    /* A supervisor that was killed was killed by the program, which is as good as a crash. */
    const int end = WIFEXITED(ending) ? WEXITSTATUS(ending) : RUN_SIGNALLED + WTERMSIG(ending);
    const double seconds = clock_elapsed() - job->started;
    int status = -EINTR;
    if (end != RUN_INTERRUPTED)
        status = job->launch.tool == NULL && executable_explain(&job->launch, end, &runner->cause)
                     ? -ENOEXEC
                     : batch->finish(batch->context, job->index, &job->launch, end, seconds);
    runner->runs += job->launch.tool == NULL;
    end_job(job);
    if (runner->on_progress != NULL)
        runner->on_progress(runner->progress_context, runner->runs);
    return status;
}

int runner_run(struct runner *runner, const struct batch *batch)
{
    struct job jobs[MOST_JOBS] = {0};
    int status = 0;
    for (size_t next = 0; status == 0;) {
        struct job *idle = NULL;
        bool any_busy = false;
        for (struct job *job = jobs; job < jobs + runner->jobs; job++) {
            any_busy |= job->supervisor != 0;
            idle = job->supervisor == 0 ? job : idle;
        }
        if (idle != NULL && next < batch->count && !signals_interrupted()) {
            idle->index = next++;
            status = start_job(runner, batch, idle);
        } else if (any_busy || signals_interrupted()) {
            status = finish_a_job(runner, batch, jobs);
        } else {
            break;
        }
    }
    for (struct job *job = jobs; job < jobs + runner->jobs; job++) {
        if (job->supervisor != 0 && kill(job->supervisor, STOP_SIGNAL) == 0)
            waitpid(job->supervisor, NULL, 0);
        end_job(job);
    }
    return status;
}
