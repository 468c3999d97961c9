/* Builds a copy of a student's sources with their own Makefile, and judges the topic `build`.
 *
 * make finds the compilers through small scripts, which replace the Makefile's warning options with
 * -Wall. So every student is judged on the same warnings, and with -Werror a warning still costs
 * only its own check. */
#ifndef FSLAB_LIB_CLASS_BUILD_H
#define FSLAB_LIB_CLASS_BUILD_H

#include "lib/class/sources.h"
#include "lib/grade/marks.h"

/* The check that fails if there is nothing to run. */
#define MAIN_TARGET_CHECK "build/main-target"

/* The caller sets the first three fields, and zeroes the rest. */
struct build {
    struct runner *runner;
    const struct recipe *recipe;
    struct marks *marks;

    char *top;         /* the copy */
    char *folder;      /* the Makefile's, in the copy */
    char *product;     /* the program or the library */
    char *compilers;   /* the folder of the scripts */
    bool rebuilds_all; /* the product is a script that came with the sources, and may be stale */
    struct output warnings;
};

/* Without sources the checks do not apply, but a rubric may still name them. */
int build_add_marks(const struct recipe *recipe, bool has_sources, struct marks *marks);

/* Returns -ERR_NOT_BUILT if there is no product, and the runner's `cause` says why. Call build_free
 * even if this fails. */
int build_product(struct build *build, const struct sources *sources);
/* Call this last, because `make clean` removes the product. */
int build_judge_other_targets(struct build *build);
void build_free(struct build *build);

#endif
