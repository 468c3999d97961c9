/* One walk through a submission's folder, which finds what could be built. */
#ifndef FSLAB_LIB_CLASS_SURVEY_H
#define FSLAB_LIB_CLASS_SURVEY_H

#include "lib/base/folder.h"
#include "lib/grade/course.h"
#include "lib/grade/tree.h"

/* The caller sets the first field, and zeroes the rest. */
struct survey {
    const struct course *const *courses;

    const struct course *course; /* if a name or the Makefile gives it away */
    char *makefile;              /* the likeliest one, from the top folder; or NULL */
    unsigned makefile_rank;
    unsigned rival_makefiles; /* others that are just as likely */
    struct names archives;    /* their paths */
    unsigned student_entries; /* in the top folder, named as a course site names them */
    bool has_files, has_code, has_readme;
    struct tree_size size;
};

/* Returns -EFBIG if the folder is over the limits of tree.h. Call survey_free even then. */
int survey_take(struct survey *survey, const char *top);
void survey_free(struct survey *survey);

/* What a Mac, Windows or git leaves beside the student's own files. */
bool is_clutter(const char *name);

#endif
