/* Runs a program on cases, several at once, each in a scratch copy. */
#ifndef FSLAB_LIB_GRADE_RUNNER_H
#define FSLAB_LIB_GRADE_RUNNER_H

#include "lib/grade/judge.h"

enum { MOST_JOBS = 64 };

/* The caller sets `timeout` and `jobs`, and zeroes the rest. */
struct runner {
    double timeout;
    unsigned jobs;

    char *program;
    bool searches_path; /* the working directory has no such program */
    bool needs_shell;
    struct output cause; /* after ENOEXEC: why the program cannot run here */
    char *scratch;
    const char *culprit; /* after a failure: the case's folder, or NULL if it is the program's */
};

/* From now on SIGINT, SIGTERM and SIGHUP stop the runs, which then return -EINTR. Call runner_close
 * even if this fails. */
int runner_open(struct runner *runner, const char *program);
/* Fills in one verdict for each case. Returns -ENOEXEC if the program cannot run on this machine.
 */
int runner_run(struct runner *runner, const struct cases *cases, struct verdict *verdicts);
void runner_close(struct runner *runner);

#endif
