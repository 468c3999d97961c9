/* Runs somebody's program once, and makes sure that it and all its children end.
 *
 * The time limit counts the time in which the program computes or sleeps. It does not count the
 * time in which the program waits for a processor, so a busy machine makes no program hang. */
#ifndef FSLAB_LIB_GRADE_SUPERVISOR_H
#define FSLAB_LIB_GRADE_SUPERVISOR_H

#include "lib/grade/confinement.h"

enum run_end {
    RUN_EXITED,           /* with status 0 */
    RUN_EXITED_MISUSE,    /* with 2, as a shell does after a syntax error */
    RUN_EXITED_NOT_FOUND, /* with 126 or 127, as a shell does when it cannot run a command */
    RUN_EXITED_OTHERWISE,
    RUN_TIMED_OUT,
    RUN_FLOODED,
    RUN_OUT_OF_MEMORY,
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
    const char *program; /* an absolute path, or NULL to run only the tool */
    bool needs_shell;
    const char *script;      /* the program's only argument */
    const char *const *tool; /* if not NULL, a tool on PATH and its arguments, before the program */
    const char *folder;
    const char *stream_paths[2];
    const char *variable, *value; /* to set in its environment, unless NULL */
    const char *first_on_path;    /* a folder to search before PATH, or NULL */
    const struct confinement *confinement;
    double timeout;
    uint64_t most_bytes; /* in any one file that it writes */
};

static inline unsigned launch_most_processes(const struct launch *launch)
{
    return launch->tool != NULL ? 200 : 50;
}

/* Of resident memory, for all processes of a confined run together. */
static inline unsigned launch_most_mib(const struct launch *launch)
{
    return launch->tool != NULL ? 2048 : 512;
}

/* Makes a child of signals_fork_supervisor ready for runs. From then on, SIGALRM comes often. */
bool supervisor_start(void);
/* Returns an enum run_end. */
int supervise(const struct launch *launch);

#endif
