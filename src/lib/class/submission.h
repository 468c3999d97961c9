/* lib/class grades what students hand in, and writes the results of a whole class. It knows no
 * course. Read it in this order:
 *
 *   submission.h   this file: grades one submission, from its upload to its marks
 *   sources.h      finds its Makefile and copies its files. It uses survey.h and archive.h.
 *   build.h        runs make, and judges the topic `build`
 *   memory.h       runs valgrind, and judges the topic `memory`
 *   workers.h      grades several submissions at once, each in a process of its own
 *   results.h      the folder of results: each student's feedback and cases, and
 *   summary.h        what a worker hands back for the files of the whole class:
 *   tables.h         marks.csv and canvas.csv, and
 *   page.h           index.html
 *   gradescope.h   one submission's results.json */
#ifndef FSLAB_LIB_CLASS_SUBMISSION_H
#define FSLAB_LIB_CLASS_SUBMISSION_H

#include "lib/grade/grader.h"
#include "lib/grade/marks_report.h"

/* What is the same for every submission. */
struct plan {
    const struct course *const *courses; /* as course_of_file takes them */
    const char *variant;                 /* for a course that has variants */
    uint64_t seed;
    const struct output *rubric;
    bool uses_valgrind;
    const char *fslab;      /* how the report's commands call fslab */
    bool is_read_elsewhere; /* so the report's commands must not use our paths */
    const char *out_folder; /* or NULL */
};

/* The caller sets `path` and the runner's first fields, and zeroes the rest. A timeout of 0 means
 * the course's. */
struct submission {
    const char *path;
    struct runner runner;

    struct grader grader;
    struct marks marks;
    struct scenario
        memory_scenario;  /* the one that showed a misuse of memory, if `course` is set */
    struct output origin; /* as in struct sources; empty for a built file */
    bool has_rivals;
    struct output confinement; /* what was enforced, in one line */
};

/* Gives the checks of a course their points, with those of `build` if it has sources. Returns as
 * rubric_apply does. Call marks_free even if this fails. */
int plan_marks(const struct plan *plan, const struct course *course, bool has_sources,
               struct marks *marks, struct output *problem);

/* Whatever the student has done wrong goes into the marks. A failure is our own trouble, which
 * runner_describe_failure explains. Call submission_free even then. */
int submission_grade(struct submission *submission, const struct plan *plan);
void submission_free(struct submission *submission);

void submission_write_text(const struct submission *submission, const char *name,
                           struct report_style style, struct output *out);
void submission_write_json(struct submission *submission, struct json *json);

#endif
