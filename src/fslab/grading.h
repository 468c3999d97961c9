/* What the verbs that deal with other people's programs share. */
#ifndef FSLAB_FSLAB_GRADING_H
#define FSLAB_FSLAB_GRADING_H

#include "fslab/verb.h"
#include "lib/grade/judge.h"

#define RUNNING_OPTIONS \
    (OPTION(OPT_TIMEOUT) | OPTION(OPT_JOBS) | OPTION(OPT_EDITION) | OPTION(OPT_JSON))

/* Sets the runner up from the options, with this timeout unless one is given. The first operand is
 * the program. Returns false once it has said why not; close the runner either way. */
bool grading_start(const struct call *call, double timeout, struct runner *runner);
/* Reports a failure of the runner, if it is one, and returns `status`. */
int grading_report_failure(const struct call *call, struct runner *runner, int status);
/* The same for what scenario_check_folder gave. Frees `obstacle`. */
int grading_report_folder_failure(const struct call *call, const char *folder, char *obstacle,
                                  int status);
void write_indented(struct output *out, const char *lines);

#endif
