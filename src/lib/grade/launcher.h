/* A launcher is a child process that makes one run after another, with supervisor.h. It is forked
 * once, and stays small. If fslab forked for each run, it would pay each time for every page of its
 * own memory. */
#ifndef FSLAB_LIB_GRADE_LAUNCHER_H
#define FSLAB_LIB_GRADE_LAUNCHER_H

#include "lib/grade/supervisor.h"

/* It starts zeroed. */
struct launcher {
    pid_t pid;             /* 0 until its first run */
    int requests, answers; /* pipes. `answers` becomes readable when a run has ended. */
};

/* Starts a run. Its `confinement` must be the same in each run of this launcher. */
int launcher_start(struct launcher *launcher, const struct launch *launch);
/* Waits for the run to end, and returns an enum run_end. */
int launcher_finish(struct launcher *launcher);
/* Stops the process, and its run if it has one. */
void launcher_close(struct launcher *launcher);

#endif
