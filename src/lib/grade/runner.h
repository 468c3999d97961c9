/* Runs somebody's program many times, several runs at once, each in a temporary folder of its own.
 */
#ifndef FSLAB_LIB_GRADE_RUNNER_H
#define FSLAB_LIB_GRADE_RUNNER_H

#include "lib/base/output.h"
#include "lib/grade/launcher.h"

enum { MOST_JOBS = 64 };

/* The caller sets the first five fields, and zeroes the rest. */
struct runner {
    double timeout;
    unsigned jobs;
    bool confines;
    void (*on_progress)(void *context, uint64_t runs); /* called after each run; may be NULL */
    void *progress_context;

    struct confinement confinement;
    char *student_folder;    /* in the scratch folder. A confined program can read all of it. */
    char *submitted;         /* the absolute path of the student's program or library */
    char *shown_path;        /* what a report calls that file, if it is not `submitted` */
    char *program;           /* what is run: that program, a copy of it, or a driver */
    const char *const *tool; /* if not NULL, the program runs under this, as in struct launch */
    bool searches_path;      /* the working directory has no such program */
    bool needs_shell;
    uint64_t runs; /* that have ended */
    struct output
        cause; /* after ENOEXEC, ERR_NO_TOOL or ERR_NOT_BUILT: why there is nothing to run */
    char *scratch;
    struct launcher launchers[MOST_JOBS];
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
/* Makes a folder in `student_folder`. The caller frees `*path`, even if this fails. */
int runner_make_folder(const struct runner *runner, const char *name, char **path);
/* Finds the program to run, and copies it to where it can be run confined. Returns -ENOEXEC if
 * there is none of that name. */
int runner_use_program(struct runner *runner, const char *program);
/* Returns -ENOEXEC if the program cannot run on this machine. */
int runner_run(struct runner *runner, const struct batch *batch);
void runner_close(struct runner *runner);

static inline const char *runner_shown_path(const struct runner *runner)
{
    return runner->shown_path != NULL ? runner->shown_path : runner->submitted;
}

/* Writes "PATH: CAUSE", without a newline, for a failure in running the student's file `path`. */
void runner_describe_failure(struct runner *runner, const char *path, int status,
                             struct output *out);

#endif
