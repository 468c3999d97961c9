#include "lib/class/workers.h"

#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/status.h"
#include "lib/grade/runner.h"
#include "lib/grade/signals.h"

struct worker {
    pid_t pid; /* 0 if it is idle */
    size_t index;
};

static int start(const struct work *work, struct worker *worker, size_t index)
{
    const int status = work->prepare(work->context, index);
    const pid_t child = status == 0 ? signals_fork_supervisor() : -1;
    if (child == 0) {
        work->run(work->context, index);
        _exit(0);
    }
    *worker = (struct worker){child > 0 ? child : 0, index};
    return child > 0 ? 0 : first_failure(status, status_from_errno());
}

static int finish_one(const struct work *work, struct worker *workers)
{
    const pid_t ended = waitpid(-1, NULL, 0);
    if (ended < 0)
        return errno == EINTR ? 0 : status_from_errno();
    for (struct worker *worker = workers; worker < workers + work->workers; worker++) {
        if (worker->pid == ended) {
            worker->pid = 0;
            return work->finish(work->context, worker->index);
        }
    }
    return 0;
}

int work_run(const struct work *work)
{
    struct worker workers[MOST_JOBS] = {0};
    int status = signals_catch();
    for (size_t next = 0; status == 0 && !signals_interrupted();) {
        struct worker *idle = NULL;
        bool any_busy = false;
        for (struct worker *worker = workers; worker < workers + work->workers; worker++) {
            any_busy |= worker->pid != 0;
            idle = worker->pid == 0 ? worker : idle;
        }
        if (idle != NULL && next < work->count)
            status = start(work, idle, next++);
        else if (any_busy)
            status = finish_one(work, workers);
        else
            break;
    }
    for (struct worker *worker = workers; worker < workers + work->workers; worker++) {
        if (worker->pid != 0)
            kill(worker->pid, STOP_SIGNAL);
    }
    for (struct worker *worker = workers; worker < workers + work->workers; worker++) {
        while (worker->pid != 0 && waitpid(worker->pid, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    return signals_interrupted() ? -EINTR : status;
}
