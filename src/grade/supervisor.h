/* Runs somebody's program once, and makes sure that it and all its children end. This guards
 * against accidents. It is no sandbox: the program can do whatever its user can. */
#ifndef FSLAB_GRADE_SUPERVISOR_H
#define FSLAB_GRADE_SUPERVISOR_H

#include <stdint.h>

enum { MOST_PROCESSES = 50 };

enum run_end {
    RUN_EXITED,
    RUN_TIMED_OUT,
    RUN_FLOODED,
    RUN_KEPT_FORKING,
    RUN_LEFT_CHILDREN,
    RUN_NOT_STARTED,
    RUN_INTERRUPTED,
    RUN_SIGNALLED = 64 /* plus the signal's number */
};

struct launch {
    char *program; /* an absolute path, or a name to find on PATH */
    char *script;
    const char *folder;
    const char *stream_paths[2];
    const char *year; /* for FS_EDITION */
    double timeout;
    uint64_t most_bytes; /* in any one file that it writes */
};

/* To be called in a process that does nothing else. Returns an enum run_end, for its exit status.
 */
int supervise(const struct launch *launch);

#endif
