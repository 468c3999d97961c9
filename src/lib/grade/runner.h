/* Runs somebody's program many times, several runs at once, each in a temporary folder of its own.
 */
#ifndef FSLAB_LIB_GRADE_RUNNER_H
#define FSLAB_LIB_GRADE_RUNNER_H

#include "lib/base/output.h"
#include "lib/grade/supervisor.h"

enum { MOST_JOBS = 64 };

/* The caller sets the first four fields, and zeroes the rest. */
struct runner {
    double timeout;
    unsigned jobs;
    void (*on_progress)(void *context, uint64_t runs); /* called after each run; may be NULL */
    void *progress_context;

    char *program;
    char *library; /* the absolute path of the library that the program was linked with, or NULL */
    bool searches_path; /* the working directory has no such program */
    bool needs_shell;
    uint64_t runs;       /* that have ended */
    struct output cause; /* after ENOEXEC or ERR_NOT_BUILT: why there is nothing to run */
    char *scratch;
    const char *culprit; /* after another failure: the folder to blame, or NULL */
};

/* The runs to make. If one of these functions fails, the batch stops. */
struct batch {
    size_t count;
    /* Creates `launch->folder` and the files in it. Sets `script`, `variable` and `value`, and sets
     * `most_bytes` to the size of the largest file. */
    int (*prepare)(void *context, size_t index, struct launch *launch);
    /* Looks at what the run left. `end` is an enum run_end. */
    int (*finish)(void *context, size_t index, const struct launch *launch, int end,
                  double seconds);
    void *context;
};

/* From now on SIGINT, SIGTERM and SIGHUP stop the runs, which then return -EINTR. Call runner_close
 * even if this fails. */
int runner_open(struct runner *runner);
/* Finds the program to run. Returns -ENOEXEC if there is none of that name. */
int runner_use_program(struct runner *runner, const char *program);
/* Returns -ENOEXEC if the program cannot run on this machine. */
int runner_run(struct runner *runner, const struct batch *batch);
void runner_close(struct runner *runner);

#endif
