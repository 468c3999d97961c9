/* Runs somebody's program once, and makes sure that it and all its children end. This guards
 * against accidents. It is no sandbox: the program can do whatever its user can. */
#ifndef FSLAB_LIB_GRADE_SUPERVISOR_H
#define FSLAB_LIB_GRADE_SUPERVISOR_H

#include <stdbool.h>
#include <stdint.h>

enum { MOST_PROCESSES = 50 };

enum run_end {
    RUN_EXITED,           /* with status 0 */
    RUN_EXITED_MISUSE,    /* with 2, as a shell does after a syntax error */
    RUN_EXITED_NOT_FOUND, /* with 126 or 127, as a shell does when it cannot run a command */
    RUN_EXITED_OTHERWISE,
    RUN_TIMED_OUT,
    RUN_FLOODED,
    RUN_KEPT_FORKING,
    RUN_LEFT_CHILDREN,
    RUN_NOT_STARTED,
    RUN_INTERRUPTED,
    RUN_SIGNALLED = 64 /* plus the signal's number */
};

static inline bool run_has_exited(int end)
{
    return end <= RUN_EXITED_OTHERWISE;
}

struct launch {
    char *program; /* an absolute path */
    bool needs_shell;
    const char *script;   /* its only argument */
    char *const *command; /* if not NULL, a tool to find on PATH instead, and its arguments */
    const char *folder;
    const char *stream_paths[2];
    const char *variable, *value; /* to set in its environment, unless NULL */
    double timeout;
    uint64_t most_bytes; /* in any one file that it writes */
};

/* Call it in a child of signals_fork_supervisor. It returns an enum run_end, which that child must
 * use as its exit status. */
int supervise(const struct launch *launch);

#endif
