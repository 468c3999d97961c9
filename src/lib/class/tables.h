/* The marks of a class as CSV. A name can never become a spreadsheet's formula. */
#ifndef FSLAB_LIB_CLASS_TABLES_H
#define FSLAB_LIB_CLASS_TABLES_H

#include "lib/class/summary.h"

/* Each writes a row for every submission that has a result so far. */
int write_marks_table(const struct roster *roster, struct output *out);
/* It has one row for each student, with the best score of their files. */
int write_canvas_table(const struct roster *roster, struct output *out);

/* Whether a file is named as in a download from Canvas: NAME_[LATE_]USERID_ATTACHMENTID_FILE. */
bool has_canvas_name(const char *path);

#endif
