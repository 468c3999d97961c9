/* What the verbs that deal with other people's programs share. */
#ifndef FSLAB_FSLAB_GRADING_H
#define FSLAB_FSLAB_GRADING_H

#include "fslab/verb.h"
#include "lib/grade/judge.h"

#define RUNNING_OPTIONS                                                                  \
    (OPTION(OPT_TIMEOUT) | OPTION(OPT_JOBS) | OPTION(OPT_EDITION) | OPTION(OPT_COURSE) | \
     OPTION(OPT_JSON))

/* The courses that have a grader, as course_of_file takes them. */
extern const struct course *const graded_courses[];

/* The course that --course names, or else the one that `program` is for, which may be NULL. Returns
 * NULL after a usage error. */
const struct course *grading_course(const struct call *call, const char *program);
/* The chosen edition, or NULL if the course has only one. */
const char *grading_variant(const struct call *call, const struct course *course);

/* Sets a runner's first fields from the options, with this timeout unless one is given. Returns
 * false after a usage error. */
bool grading_read_options(const struct call *call, double timeout, struct runner *runner);
/* Does that, opens the runner, and gives it the first operand. On failure, prints the reason and
 * returns false. Close the runner either way. */
bool grading_start(const struct call *call, const struct course *course, double timeout,
                   struct runner *runner);
void grading_warn_of_path(const struct call *call, const char *program,
                          const struct runner *runner);

/* If standard error is a terminal, a count of the runs is shown on it between these two calls. */
void grading_show_progress(const struct call *call, struct runner *runner);
void grading_hide_progress(const struct call *call, struct runner *runner);
/* The same for a count of the submissions, if there are several. */
void grading_show_count(const struct call *call, size_t done, size_t count);
void grading_hide_count(const struct call *call, size_t count);

void grading_report_other_course(const struct call *call, const char *program);
/* If the runner's `status` is a failure, reports it. Returns `status`. */
int grading_report_failure(const struct call *call, const char *program, struct runner *runner,
                           int status);
/* The same for what scenario_check_folder gave. Frees `obstacle`. */
int grading_report_folder_failure(const struct call *call, const char *folder, char *obstacle,
                                  int status);

#endif
