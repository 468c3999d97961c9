#include "grade/runner.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/bytes.h"
#include "base/clock.h"
#include "base/status.h"
#include "grade/scratch.h"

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

static volatile sig_atomic_t interrupted;

static void on_interrupt(int number)
{
    (void)number;
    interrupted = 1;
}

int runner_open(struct runner *runner, const char *program)
{
    struct sigaction action = {.sa_flags = 0};
    action.sa_handler = on_interrupt;
    if (sigemptyset(&action.sa_mask) != 0 || sigaction(SIGINT, &action, NULL) != 0 ||
        sigaction(SIGTERM, &action, NULL) != 0)
        return status_from_errno();
    /* It will run in another folder, so a path must not stay relative. */
    struct stat facts;
    const bool is_path =
        strchr(program, '/') != NULL || (stat(program, &facts) == 0 && !S_ISDIR(facts.st_mode));
    runner->searches_path = !is_path;
    char *here = is_path && program[0] != '/' ? realpath(".", NULL) : NULL;
    runner->program = here != NULL ? path_join(here, program) : strdup(program);
    free(here);
    if (runner->program == NULL || (is_path && access(runner->program, X_OK) != 0))
        return status_from_errno();
    const int status = scratch_make(&runner->scratch);
    runner->culprit = status != 0 ? "$TMPDIR" : NULL;
    return status;
}

void runner_close(struct runner *runner)
{
    if (runner->scratch != NULL)
        scratch_remove(runner->scratch);
    free(runner->scratch);
    free(runner->program);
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
    const int status = scratch_copy(test_case->folder, strings[WORK]);
    if (status != 0)
        return status;

    const bool own_edition = test_case->edition != NULL && !runner->edition_is_fixed;
    job->launch = (struct launch){runner->program,
                                  strings[SCRIPT],
                                  strings[WORK],
                                  {strings[STDOUT_PATH], strings[STDERR_PATH]},
                                  (own_edition ? test_case->edition : runner->edition)->year,
                                  runner->timeout,
                                  largest_file(test_case) + SPARE_BYTES};
    job->started = clock_elapsed();
    const pid_t supervisor = fork();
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
    const pid_t ended = interrupted ? -1 : waitpid(-1, &ending, 0);
    if (ended < 0)
        return interrupted ? -EINTR : errno == EINTR ? 0 : status_from_errno();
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
    const int status = end == RUN_INTERRUPTED   ? -EINTR
                       : end == RUN_NOT_STARTED ? -ENOEXEC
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
        if (idle != NULL && next < cases->count && !interrupted) {
            idle->case_index = next++;
            status = start_job(runner, &cases->items[idle->case_index], idle);
            runner->culprit = status != 0 ? cases->items[idle->case_index].folder : NULL;
        } else if (any_busy || interrupted) {
            status = finish_a_job(runner, cases, jobs, verdicts);
        } else {
            break;
        }
    }
    for (struct job *job = jobs; job < jobs + runner->jobs; job++) {
        if (job->supervisor != 0 && kill(job->supervisor, SIGTERM) == 0)
            waitpid(job->supervisor, NULL, 0);
        end_job(job);
    }
    return status;
}
