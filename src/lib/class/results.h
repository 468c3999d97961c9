/* The folder that `fslab grade --out` writes:
 *
 *   marks.csv, canvas.csv, index.html   the whole class
 *   STUDENT/feedback.txt                the full report
 *   STUDENT/TOPIC-WHAT/                 a case for each failed check
 *
 * Each folder has the record of out_folder.h, so a later run replaces only our own files. */
#ifndef FSLAB_LIB_CLASS_RESULTS_H
#define FSLAB_LIB_CLASS_RESULTS_H

#include "lib/class/submission.h"
#include "lib/class/summary.h"

/* Makes the folder, or removes an earlier run's results from it. Returns as out_folder_check does,
 * and has then removed nothing. */
int results_start(const char *folder, char **obstacle);

/* Makes a new folder that is named after the submission. The caller frees `*path`. */
int results_make_student_folder(const char *folder, const char *name, char **path);
int results_write_student(const char *path, const struct submission *submission, const char *name);

/* Whether at least half of the submissions are named as Canvas names them. */
bool results_are_for_canvas(const struct roster *roster);
/* These replace their files at once, so an interruption leaves whole ones. */
int results_write_tables(const char *folder, const struct roster *roster);
int results_write_page(const char *folder, const struct roster *roster);

#endif
