/* What a file in a case's folder is for, going by its name alone. */
#ifndef FSLAB_LIB_GRADE_FILE_ROLE_H
#define FSLAB_LIB_GRADE_FILE_ROLE_H

#include <stdbool.h>
#include <stddef.h>

/* In a case, this file says that line ends and encodings are part of the test. */
#define EXACT_FILE "exact-bytes"

enum role {
    ROLE_NONE,
    ROLE_SYSTEM, /* left by an operating system, an editor or git */
    ROLE_SCRIPT,
    ROLE_STDOUT,
    ROLE_STDERR,
    ROLE_IMAGE, /* what an image should hold at the end */
    ROLE_VARIANT,
    ROLE_UNCLEAR /* perhaps an expected result, but the name does not say of what */
};

/* Of several files with one role, the one with the highest rank is used. */
enum rank {
    RANK_UNLIKELY, /* probably not the right file, such as "input.bak" */
    RANK_VARIANT,  /* a less usual spelling, such as "stdout.txt"; not related to ROLE_VARIANT */
    RANK_USUAL,    /* a usual name, such as "stdout" or "input1" */
    RANK_BEST      /* the clearest name, such as "stdout_expected" or "input" */
};

struct file_role {
    enum role role;
    enum rank rank;
    bool is_backup;
    bool says_expected; /* the name holds that word */
    /* For ROLE_IMAGE, the parts of the name that name the image. In "disk_expected.img" they are
     * "disk" and, perhaps, ".img". */
    size_t image_start, image_length, extension_start;
};

/* `variant_file` is the course's name for the file with ROLE_VARIANT, or NULL. */
struct file_role file_role_of(const char *name, const char *variant_file);

#endif
