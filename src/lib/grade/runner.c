#include "lib/grade/runner.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/bytes.h"
#include "lib/base/clock.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/grade/executable.h"
#include "lib/grade/scratch.h"
#include "lib/grade/signals.h"

/* What a program may write to a file beyond the size of the case's largest. */
enum { SPARE_BYTES = 16 << 20 };

enum { HOME, WORK, STDOUT_PATH, STDERR_PATH, SCRIPT, JOB_STRINGS };

struct job {
    pid_t supervisor; /* 0 if the job is idle */
    size_t case_index;
    double started;
    char *strings[JOB_STRINGS];
    struct launch launch;
};

int runner_open(struct runner *runner, const char *program)
{
    int status = first_failure(signals_catch(),
                               executable_find(program, &runner->program, &runner->searches_path));
    if (status == -ENOENT && runner->searches_path) {
        output_text(&runner->cause, "it is neither in this folder nor on PATH");
        return -ENOEXEC;
    }
    if (status != 0)
        return status;
    runner->needs_shell = executable_needs_shell(runner->program);
    status = scratch_make(&runner->scratch);
    runner->culprit = status != 0 ? "$TMPDIR" : NULL;
    return status;
}

void runner_close(struct runner *runner)
{
    if (runner->scratch != NULL)
        scratch_remove(runner->scratch);
    free(runner->scratch);
    free(runner->program);
    output_close(&runner->cause);
}

static uint64_t largest_file(const struct test_case *test_case)
{
    uint64_t largest = 0;
    for (size_t i = 0; i < test_case->files.count; i++) {
        struct stat facts;
        char *path = path_join(test_case->folder, test_case->files.items[i]);
        if (path != NULL && stat(path, &facts) == 0)
            largest = max_u64(largest, (uint64_t)facts.st_size);
        free(path);
    }
    return largest;
}

static void end_job(struct job *job)
{
    if (job->strings[HOME] != NULL)
        scratch_remove(job->strings[HOME]);
    for (size_t i = 0; i < JOB_STRINGS; i++)
        free(job->strings[i]);
    *job = (struct job){0};
}

/* The program must not be blamed for line ends or an encoding that the script picked up. */
static int copy_case(const struct test_case *test_case, const char *folder)
{
    struct text script = {0};
    char *path = path_join(folder, test_case->script);
    int status = path != NULL ? scratch_copy(test_case->folder, folder) : -ENOMEM;
    if (status == 0)
        status = case_read_text(test_case, test_case->script, &script);
    if (status == 0 && script.change != NULL)
        status = write_file(path, script.clean.bytes, script.clean.length);
    text_free(&script);
    free(path);
    return status;
}

static int start_job(const struct runner *runner, const struct test_case *test_case,
                     struct job *job)
{
    char name[32];
    char **strings = job->strings;
    snprintf(name, sizeof name, "run-%zu", job->case_index);
    strings[HOME] = path_join(runner->scratch, name);
    if (strings[HOME] == NULL || (strings[WORK] = path_join(strings[HOME], "case")) == NULL ||
        (strings[STDOUT_PATH] = path_join(strings[HOME], "stdout")) == NULL ||
        (strings[STDERR_PATH] = path_join(strings[HOME], "stderr")) == NULL ||
        (strings[SCRIPT] = strdup(test_case->script)) == NULL || mkdir(strings[HOME], 0700) != 0)
        return status_from_errno();
    const int status = copy_case(test_case, strings[WORK]);
    if (status != 0)
        return status;

    job->launch = (struct launch){runner->program,
                                  runner->needs_shell,
                                  strings[SCRIPT],
                                  strings[WORK],
                                  {strings[STDOUT_PATH], strings[STDERR_PATH]},
                                  test_case->course->variant_variable,
                                  test_case->variant,
                                  runner->timeout,
                                  largest_file(test_case) + SPARE_BYTES};
    job->started = clock_elapsed();
    const pid_t supervisor = signals_fork_supervisor();
    if (supervisor == 0)
        _exit(supervise(&job->launch));
    job->supervisor = supervisor > 0 ? supervisor : 0;
    return supervisor > 0 ? 0 : status_from_errno();
}

/* Waits for any job to end, and judges it. */
static int finish_a_job(struct runner *runner, const struct cases *cases, struct job *jobs,
                        struct verdict *verdicts)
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
    const struct test_case *test_case = &cases->items[job->case_index];
    struct verdict *verdict = &verdicts[job->case_index];
    verdict->seconds = clock_elapsed() - job->started;
    const int status = end == RUN_INTERRUPTED ? -EINTR
                       : executable_explain(&job->launch, end, &runner->cause)
                           ? -ENOEXEC
                           : judge(test_case, &job->launch, end, verdict);
    runner->culprit = status != 0 && status != -ENOEXEC ? test_case->folder : NULL;
    end_job(job);
    return status;
}

int runner_run(struct runner *runner, const struct cases *cases, struct verdict *verdicts)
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
        if (idle != NULL && next < cases->count && !signals_interrupted()) {
            idle->case_index = next++;
            status = start_job(runner, &cases->items[idle->case_index], idle);
            runner->culprit = status != 0 ? cases->items[idle->case_index].folder : NULL;
        } else if (any_busy || signals_interrupted()) {
            status = finish_a_job(runner, cases, jobs, verdicts);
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
