#include "lib/grade/runner.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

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
    bool exists;
    size_t index; /* in the batch */
    double started, seconds;
    int end; /* an enum run_end */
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
#ifdef __GLIBC__
    /* Each run frees a few disks. If their pages went back to the kernel, the next would wait. */
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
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
    for (size_t i = 0; i < MOST_JOBS; i++)
        launcher_close(&runner->launchers[i]);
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

static int prepare_job(const struct runner *runner, const struct batch *batch, size_t index,
                       struct job *job)
{
    char name[32];
    char **strings = job->strings;
    *job = (struct job){.exists = true, .index = index};
    snprintf(name, sizeof name, "run-%zu", index);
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
    job->launch.most_bytes += SPARE_BYTES;
    return status;
}

/* Waits for any job to end, and moves it to `ended`. */
static int wait_for_job(struct runner *runner, struct job *running, struct job *ended)
{
    /* The limit only matters if a signal came just before the wait. */
    enum { MOST_MILLISECONDS = 200 };
    struct pollfd waits[MOST_JOBS];
    for (unsigned i = 0; i < runner->jobs; i++)
        waits[i] =
            (struct pollfd){running[i].exists ? runner->launchers[i].answers : -1, POLLIN, 0};
    if (poll(waits, runner->jobs, MOST_MILLISECONDS) < 0 && errno != EINTR)
        return status_from_errno();
    for (unsigned i = 0; i < runner->jobs && !ended->exists; i++) {
        if (waits[i].revents != 0) {
            *ended = running[i];
            running[i] = (struct job){0};
            ended->end = launcher_finish(&runner->launchers[i]);
            ended->seconds = clock_elapsed() - ended->started;
        }
    }
    return 0;
}

static int finish_job(struct runner *runner, const struct batch *batch, struct job *job)
{
    const struct launch *launch = &job->launch;
    int status = -EINTR;
    if (job->end != RUN_INTERRUPTED)
        status = launch->tool == NULL && executable_explain(launch, job->end, &runner->cause)
                     ? -ENOEXEC
                     : batch->finish(batch->context, job->index, launch, job->end, job->seconds);
    runner->runs += launch->tool == NULL;
    end_job(job);
    if (runner->on_progress != NULL)
        runner->on_progress(runner->progress_context, runner->runs);
    return status;
}

/* One job is prepared ahead, so that a launcher does not wait while we judge and prepare. */
int runner_run(struct runner *runner, const struct batch *batch)
{
    struct job running[MOST_JOBS] = {0};
    struct job ready = {0};
    struct job ended = {0};
    int status = 0;
    for (size_t next = 0, finished = 0; status == 0 && finished < batch->count;) {
        unsigned idle = 0;
        while (idle < runner->jobs && running[idle].exists)
            idle++;
        if (signals_interrupted()) {
            status = -EINTR;
        } else if (ready.exists && idle < runner->jobs) {
            running[idle] = ready;
            running[idle].started = clock_elapsed();
            ready = (struct job){0};
            status = launcher_start(&runner->launchers[idle], &running[idle].launch);
        } else if (!ready.exists && next < batch->count) {
            status = prepare_job(runner, batch, next++, &ready);
        } else if (ended.exists) {
            status = finish_job(runner, batch, &ended);
            finished++;
        } else {
            status = wait_for_job(runner, running, &ended);
        }
    }
    for (unsigned i = 0; i < runner->jobs; i++) {
        if (running[i].exists)
            launcher_close(&runner->launchers[i]);
        end_job(&running[i]);
    }
    end_job(&ready);
    end_job(&ended);
    return status;
}
