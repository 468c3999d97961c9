#include "lib/grade/supervisor.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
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
#include "lib/grade/signals.h"

enum { TICK_MICROSECONDS = 20000, TICKS_BETWEEN_COUNTS = 4, MOST_SWEEPS = 1000 };

static bool redirect(int fd, const char *path, int flags)
{
    const int opened = open(path, flags, 0600);
    return opened >= 0 && (opened == fd || (dup2(opened, fd) == fd && close(opened) == 0));
}

/* Returns only if the program could not be started. */
static void become_program(const struct launch *launch)
{
    const struct rlimit file_size = {(rlim_t)launch->most_bytes, (rlim_t)launch->most_bytes};
    const struct rlimit no_core = {0, 0};
    /* This fails only where a lower limit is already in force. */
    setrlimit(RLIMIT_FSIZE, &file_size);
    if (setpgid(0, 0) != 0 || setrlimit(RLIMIT_CORE, &no_core) != 0 ||
        !redirect(STDIN_FILENO, "/dev/null", O_RDONLY) ||
        !redirect(STDOUT_FILENO, launch->stream_paths[0], O_WRONLY | O_CREAT | O_APPEND) ||
        !redirect(STDERR_FILENO, launch->stream_paths[1], O_WRONLY | O_CREAT | O_APPEND) ||
        chdir(launch->folder) != 0 ||
        (launch->variable != NULL && setenv(launch->variable, launch->value, 1) != 0))
        return;
    signals_reset();
    if (launch->command != NULL) {
        execvp(launch->command[0], launch->command);
        return;
    }
    /* Not execvp, which would hand a program for another machine to the shell too. */
    char shell[] = "/bin/sh";
    char *words[] = {shell, launch->program, strdup(launch->script), NULL};
    if (words[2] == NULL)
        return;
    execv(launch->program, words + 1);
    if (errno == ENOEXEC && launch->needs_shell)
        execv(shell, words);
    free(words[2]);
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
    return got == 0 ? child : -1;
}

/* Counts the processes that are ours: in the program's group, or orphans that came to us. Sends
 * each the signal, unless that is 0. Without /proc it finds none. */
static unsigned visit_processes(pid_t group, int signal_number)
{
    struct names names = {0};
    unsigned count = 0;
    folder_list("/proc", &names);
    for (size_t i = 0; i < names.count; i++) {
        const long pid = strtol(names.items[i], NULL, 10);
        char path[48];
        struct output facts = {0};
        snprintf(path, sizeof path, "/proc/%ld/stat", pid);
        /* "pid (name) state parent group ...", where the name may hold anything. */
        const char *name_end = pid > 0 && output_read_file(&facts, path, 256) == 0
                                   ? strrchr(output_string(&facts), ')')
                                   : NULL;
        if (name_end != NULL && strlen(name_end) > strlen(") S ")) {
            char *rest;
            const long parent = strtol(name_end + strlen(") S "), &rest, 10);
            const bool is_ours = parent == getpid() || strtol(rest, NULL, 10) == group;
            count += is_ours;
            if (is_ours && signal_number != 0)
                kill((pid_t)pid, signal_number);
        }
        output_close(&facts);
    }
    names_free(&names);
    return count;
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

static int watch(const struct launch *launch, pid_t child)
{
    const double deadline = clock_elapsed() + launch->timeout;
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
        if (tick % TICKS_BETWEEN_COUNTS == 0 && visit_processes(child, 0) > MOST_PROCESSES)
            return RUN_KEPT_FORKING;
        if (clock_elapsed() > deadline)
            return RUN_TIMED_OUT;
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
        visit_processes(group, SIGKILL);
        waitpid(-1, NULL, 0);
    }
}

int supervise(const struct launch *launch)
{
#ifdef __linux__
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    prctl(PR_SET_PDEATHSIG, STOP_SIGNAL);
#endif
    const pid_t child = start(launch);
    if (child < 0)
        return RUN_NOT_STARTED;
    const struct itimerval ticks = {{0, TICK_MICROSECONDS}, {0, TICK_MICROSECONDS}};
    int end = setitimer(ITIMER_REAL, &ticks, NULL) == 0 ? watch(launch, child) : RUN_NOT_STARTED;
    if (run_has_exited(end) && has_live_children())
        end = RUN_LEFT_CHILDREN;
    stop_all(child);
    return end;
}
