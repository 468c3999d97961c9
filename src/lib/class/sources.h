/* Finds a student's sources in a folder or an archive, and copies them for a fresh build. Nothing
 * is written into the submission. */
#ifndef FSLAB_LIB_CLASS_SOURCES_H
#define FSLAB_LIB_CLASS_SOURCES_H

#include "lib/grade/course.h"
#include "lib/grade/runner.h"

/* A copied archive gets this time, so that it cannot pass for the work of `make compress`. */
enum { OLD_ARCHIVE_TIME = 1000000000 };

/* The caller sets `course` to its default, and zeroes the rest. */
struct sources {
    const struct course *course;
    char *top;            /* the submission's folder, or where it was unpacked */
    char *make_folder;    /* the folder of the Makefile, from `top` */
    struct output origin; /* a sentence or two that say which Makefile that is */
    bool has_rivals;      /* another Makefile or archive might have been meant */
    bool has_readme;
};

/* False for a folder, an archive, and a file that is clearly not a program or a library. */
bool is_built_file(const struct course *const *courses, const char *path);

/* Returns -ERR_NOT_BUILT if there is nothing to build, and the runner's `cause` says why. Call
 * sources_free even if this fails. */
int sources_find(struct sources *sources, struct runner *runner, const char *path,
                 const struct course *const *courses);
/* Copies `top` into an empty folder, without objects and programs. Returns as above. */
int sources_copy(const struct sources *sources, struct runner *runner, const char *folder);
void sources_free(struct sources *sources);

/* Whether a compiler or linker made the file. */
bool is_compiled_file(const char *path);

#endif
