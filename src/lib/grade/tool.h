/* Runs one of the host's tools, such as cc, under a supervisor. */
#ifndef FSLAB_LIB_GRADE_TOOL_H
#define FSLAB_LIB_GRADE_TOOL_H

#include "lib/grade/runner.h"

/* The caller sets the first four fields, and zeroes the rest. */
struct tool_run {
    const char *const *words;  /* the tool's name and its arguments, and then NULL */
    const char *folder;        /* to run it in. It must have been handed over to a confined user. */
    const char *first_on_path; /* a folder, or NULL */
    const char *pwd;           /* the value for $PWD, or NULL */

    int end;               /* an enum run_end */
    struct output printed; /* its stdout and stderr together, in English */
    struct output ending;  /* if it did not exit, a line that says how it ended */
};

/* A tool that fails is no error: see `end`. Call tool_run_free even if this fails. */
int tool_run(struct runner *runner, struct tool_run *run);
void tool_run_free(struct tool_run *run);
/* Says in the runner's `cause` that the tool is not installed, and returns -ERR_NO_TOOL. tool_run
 * does this itself. */
int tool_is_missing(struct runner *runner, const char *name);

/* Writes the first lines of what a tool printed, indented and safe for a terminal. */
void tool_quote(const struct output *printed, size_t most_lines, struct output *out);
/* The same from the first line that reports an error, if there is one. */
void tool_quote_errors(const struct output *printed, size_t most_lines, struct output *out);

#endif
