#include "lib/grade/supervisor.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "lib/base/clock.h"
#include "lib/base/folder.h"
#include "lib/base/io.h"
#include "lib/base/output.h"
#include "lib/grade/processes.h"
#include "lib/grade/signals.h"
#include "lib/grade/tree.h"

enum { TICK_MICROSECONDS = 20000, TICKS_BETWEEN_COUNTS = 4, MOST_SWEEPS = 1000 };
/* However busy the machine is, a run ends after this many times its limit. */
enum { MOST_SLOWDOWN = 40 };

static bool redirect(int fd, const char *path, int flags)
{
    const int opened = open(path, flags, 0600);
    return opened >= 0 && (opened == fd || (dup2(opened, fd) == fd && close(opened) == 0));
}

static bool set_environment(const struct launch *launch)
{
    if (launch->confinement->is_on &&
        !confinement_clean_environment(launch->confinement, launch->folder))
        return false;
    /* We read a tool's messages. A make that runs fslab would pass its options on to the student's.
     */
    if (launch->program == NULL &&
        (setenv("LC_ALL", "C", 1) != 0 || unsetenv("MAKEFLAGS") != 0 || unsetenv("MAKELEVEL") != 0))
        return false;
    struct output path = {0};
    const char *rest = getenv("PATH");
    if (launch->first_on_path != NULL)
        output_format(&path, "%s:%s", launch->first_on_path, rest != NULL ? rest : "/usr/bin:/bin");
    const bool is_set =
        (path.length == 0 || setenv("PATH", output_string(&path), 1) == 0) &&
        (launch->variable == NULL || setenv(launch->variable, launch->value, 1) == 0);
    return output_close(&path) == 0 && is_set;
}

static bool set_up_process(const struct launch *launch)
{
    const struct confinement *confinement = launch->confinement;
    const struct rlimit file_size = {(rlim_t)launch->most_bytes, (rlim_t)launch->most_bytes};
    const struct rlimit no_core = {0, 0};
    /* This fails only where a lower limit is already in force. */
    setrlimit(RLIMIT_FSIZE, &file_size);
    signals_reset();
    /* Both make a process group. A new session also cuts the program off from the terminal. */
    return (confinement->is_on ? setsid() >= 0 : setpgid(0, 0) == 0) &&
           setrlimit(RLIMIT_CORE, &no_core) == 0 && redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
           redirect(STDOUT_FILENO, launch->stream_paths[0], O_WRONLY | O_CREAT | O_APPEND) &&
           redirect(STDERR_FILENO, launch->stream_paths[1], O_WRONLY | O_CREAT | O_APPEND) &&
           chdir(launch->folder) == 0 && set_environment(launch) &&
           (!confinement->is_on ||
            confinement_enter(confinement, launch->folder, launch->program == NULL));
}

/* Returns only if the program could not be started. */
static void become_program(const struct launch *launch)
{
    struct names words = {0};
    bool is_ready = set_up_process(launch);
    for (const char *const *word = launch->tool; word != NULL && *word != NULL; word++)
        is_ready &= names_take(&words, strdup(*word)) == 0;
    if (launch->tool == NULL)
        is_ready &= names_take(&words, strdup("/bin/sh")) == 0;
    if (launch->program != NULL)
        is_ready &= names_take(&words, strdup(launch->program)) == 0 &&
                    names_take(&words, strdup(launch->script)) == 0;
    is_ready = is_ready && ARRAY_PUSH(&words, NULL) == 0;
    if (is_ready && launch->tool != NULL) {
        execvp(words.items[0], words.items);
    } else if (is_ready) {
        /* Not execvp, which would hand a program for another machine to the shell too. */
        execv(words.items[1], words.items + 1);
        if (errno == ENOEXEC && launch->needs_shell)
            execv(words.items[0], words.items);
    }
    names_free(&words);
}

/* Returns -1 if it could not be started. */
static pid_t start(const struct launch *launch)
{
    int report[2];
    if (pipe(report) != 0 || fcntl(report[1], F_SETFD, FD_CLOEXEC) != 0)
        return -1;
    const pid_t child = fork();
    close(report[child == 0 ? 0 : 1]);
    if (child == 0) {
        become_program(launch);
        write_all(report[1], "!", 1);
        _exit(EXIT_FAILURE);
    }
    char word;
    size_t got = 0;
    read_some(report[0], &word, 1, &got);
    close(report[0]);
    while (got != 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    return got == 0 ? child : -1;
}

static bool has_flooded(const struct launch *launch)
{
    struct stat facts;
    for (size_t i = 0; i < COUNT_OF(launch->stream_paths); i++) {
        if (stat(launch->stream_paths[i], &facts) == 0 &&
            (uint64_t)facts.st_size >= launch->most_bytes)
            return true;
    }
    return false;
}

static int end_for_exit_status(int status)
{
    return status == 0                      ? RUN_EXITED
           : status == 2                    ? RUN_EXITED_MISUSE
           : status == 126 || status == 127 ? RUN_EXITED_NOT_FOUND
                                            : RUN_EXITED_OTHERWISE;
}

struct stopwatch {
    double started, last_count, asleep;
};

/* Returns RUN_EXITED if the run is within all its limits. */
static int check_limits(const struct launch *launch, pid_t child, struct stopwatch *stopwatch)
{
    const struct census census = processes_visit(child, 0);
    const uint64_t most_folder_bytes = ((uint64_t)MOST_TREE_MIB << 20) + launch->most_bytes;
    const double now = clock_elapsed();
    stopwatch->asleep += census.is_busy ? 0 : now - stopwatch->last_count;
    stopwatch->last_count = now;
    if (census.count > launch_most_processes(launch))
        return RUN_KEPT_FORKING;
    if (launch->confinement->is_on && census.resident_bytes >> 20 >= launch_most_mib(launch))
        return RUN_OUT_OF_MEMORY;
    if ((launch->confinement->is_on || launch->program == NULL) &&
        tree_check_size(launch->folder, most_folder_bytes) == -EFBIG)
        return RUN_FLOODED;
    const bool is_late = stopwatch->asleep + census.processor_seconds > launch->timeout ||
                         now - stopwatch->started > MOST_SLOWDOWN * launch->timeout;
    return is_late && now - stopwatch->started > launch->timeout ? RUN_TIMED_OUT : RUN_EXITED;
}

static int watch(const struct launch *launch, pid_t child)
{
    const double started = clock_elapsed();
    struct stopwatch stopwatch = {started, started, 0};
    for (unsigned tick = 1;; tick++) {
        int ending;
        const pid_t ended = waitpid(child, &ending, 0);
        if (signals_interrupted() || (ended < 0 && errno != EINTR))
            return RUN_INTERRUPTED;
        if (has_flooded(launch) ||
            (ended == child && WIFSIGNALED(ending) && WTERMSIG(ending) == SIGXFSZ))
            return RUN_FLOODED;
        if (ended == child)
            return WIFSIGNALED(ending) ? RUN_SIGNALLED + WTERMSIG(ending)
                                       : end_for_exit_status(WEXITSTATUS(ending));
        const int end =
            tick % TICKS_BETWEEN_COUNTS == 0 ? check_limits(launch, child, &stopwatch) : RUN_EXITED;
        if (end != RUN_EXITED)
            return end;
    }
}

static bool has_live_children(void)
{
    pid_t reaped;
    do
        reaped = waitpid(-1, NULL, WNOHANG);
    while (reaped > 0);
    return reaped == 0;
}

/* A process that left the program's group becomes our child when its parent dies. A later round of
 * this loop kills it. */
static void stop_all(pid_t group)
{
    kill(-group, SIGKILL);
    for (unsigned sweep = 0; sweep < MOST_SWEEPS && has_live_children(); sweep++) {
        processes_visit(group, SIGKILL);
        waitpid(-1, NULL, 0);
    }
}

bool supervisor_start(void)
{
#ifdef __linux__
    prctl(PR_SET_CHILD_SUBREAPER, 1);
#endif
    const struct itimerval ticks = {{0, TICK_MICROSECONDS}, {0, TICK_MICROSECONDS}};
    return setitimer(ITIMER_REAL, &ticks, NULL) == 0;
}

int supervise(const struct launch *launch)
{
    const pid_t child = start(launch);
    if (child < 0)
        return RUN_NOT_STARTED;
    int end = watch(launch, child);
    if (run_has_exited(end) && has_live_children())
        end = RUN_LEFT_CHILDREN;
    stop_all(child);
    return end;
}
