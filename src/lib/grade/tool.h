/* Runs one of the host's tools, such as cc, under a supervisor. */
#ifndef FSLAB_LIB_GRADE_TOOL_H
#define FSLAB_LIB_GRADE_TOOL_H

#include "lib/grade/runner.h"

enum { TOOL_FILE_BYTES = 240 << 20 }; /* with the runner's spare bytes, 256 MiB for any one file */

/* The caller sets the first two fields, and zeroes the rest. Close `printed` afterwards. */
struct tool_run {
    const char *const *words; /* the tool's name and its arguments, and then NULL */
    const char *folder;       /* to run it in */

    int end;               /* an enum run_end */
    struct output printed; /* its stdout and stderr together, in English */
};

/* A tool that fails is no error: see `end`. If it is not installed, this returns -ENOEXEC, and the
 * runner's `cause` says so. */
int tool_run(struct runner *runner, struct tool_run *run);

/* Writes the first lines of what a tool printed, indented and safe for a terminal. */
void tool_quote(const struct output *printed, size_t most_lines, struct output *out);

#endif
