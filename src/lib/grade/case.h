/* A case is a folder with a script and the results that it should give. docs/cases.md has the
 * rules.
 *
 * case_search.c walks the folders, case.c decides what each file of one folder is for, and
 * case_text.c checks its text files. */
#ifndef FSLAB_LIB_GRADE_CASE_H
#define FSLAB_LIB_GRADE_CASE_H

#include <sys/stat.h>

#include "lib/base/folder.h"
#include "lib/grade/course.h"
#include "lib/grade/file_role.h"
#include "lib/grade/text.h"

struct expected_image {
    const char *file; /* one of the case's files */
    char *image;      /* the name of the image that must equal it */
};

struct test_case {
    const struct course *course;
    char *folder;
    struct names files;
    /* Each of these is one of the files. Only the script is never NULL. */
    const char *script;
    const char *streams[2]; /* what stdout and stderr must equal */
    const char *variant_file;
    ARRAY(struct expected_image) images;
    bool is_exact;      /* it has an EXACT_FILE */
    bool ignores_space; /* in its streams, blank lines and the space around a line do not count */

    /* The course sets these three. */
    const char *variant;        /* the variant of the assignment to run it as */
    const char *variant_source; /* where that came from, in words */
    struct names doubts;        /* messages that say why a correct program might fail this case */
};

struct file_identity {
    dev_t device;
    ino_t inode;
};

/* Zero it before cases_find. The messages are "PATH: what is wrong", and safe for a terminal. */
struct cases {
    struct test_case *items;
    size_t count, capacity;
    bool ignores_space;    /* the caller may set this; each case that is found gets it */
    struct names problems; /* each of these prevents a verdict */
    struct names warnings;
    ARRAY(struct file_identity) inputs; /* the files that belong to a case */
    int status;                         /* -ENOMEM once a message or an entry has been lost */
};

/* Adds the folder if it is a case, and every case beneath it. Returns 0 or -ENOMEM. */
int cases_find(struct cases *cases, const struct course *course, const char *folder);
bool cases_hold_file(const struct cases *cases, const char *path);
void cases_free(struct cases *cases);

/* Adds a message about a file to one of the lists. With a NULL name it is about the folder. */
void cases_report(struct cases *cases, struct names *list, const char *folder, const char *name,
                  const char *format, ...) PRINTF_LIKE(5, 6);

/* Fills in a case from its `course`, `folder` and `files`, and returns whether it is one. `in_case`
 * says that a folder above it has a script. */
bool case_read(struct cases *cases, struct test_case *test_case, bool in_case);
void case_check_text(struct cases *cases, struct test_case *test_case);
/* Reads the script or an expected stream, and cleans it unless the case has an EXACT_FILE. */
int case_read_text(const struct test_case *test_case, const char *file, struct text *text);
void case_free(struct test_case *test_case);

#endif
