/* Runs a program on cases, several at once, each in a scratch copy. */
#ifndef FSLAB_GRADE_RUNNER_H
#define FSLAB_GRADE_RUNNER_H

#include "grade/judge.h"

enum { MOST_JOBS = 64 };

/* The caller sets the fields down to `edition_is_fixed`. */
struct runner {
    double timeout;
    unsigned jobs;
    const struct edition *edition; /* for cases that name none */
    bool edition_is_fixed;         /* for all cases */

    char *program;
    bool searches_path; /* the working directory has no such program */
    char *scratch;
    const char *culprit; /* after a failure: the case's folder, or NULL if it is the program's */
};

/* Also makes SIGINT and SIGTERM end the runs tidily, with EINTR. Close it after a failure too. */
int runner_open(struct runner *runner, const char *program);
/* `verdicts` has one for each case. ENOEXEC if the program cannot be started. */
int runner_run(struct runner *runner, const struct cases *cases, struct verdict *verdicts);
void runner_close(struct runner *runner);

#endif
