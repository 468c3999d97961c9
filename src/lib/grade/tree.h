/* Visits everything beneath a folder on the host. It follows no link. */
#ifndef FSLAB_LIB_GRADE_TREE_H
#define FSLAB_LIB_GRADE_TREE_H

#include <stdint.h>
#include <sys/stat.h>

struct tree_entry {
    const char *path;
    const char *relative; /* the end of `path`, after the top folder */
    const char *name;     /* the last part of `path` */
    struct stat facts;    /* from lstat */
};

/* A visitor returns a status, or one of these. */
enum { TREE_SKIP_FOLDER = 1, TREE_STOP };

/* Visits the shallow entries first, and each folder's in the order of strcmp. An entry that
 * disappears meanwhile is no error. */
int tree_walk(const char *top, int (*visit)(void *context, const struct tree_entry *entry),
              void *context);

/* Limits for any folder that a student's work fills. */
enum { MOST_TREE_ENTRIES = 20000, MOST_TREE_MIB = 256 };

struct tree_size {
    uint64_t entries, bytes;
};

/* Counts one more entry. Returns -EFBIG once there are too many, or more than `most_bytes`. */
int tree_size_add(struct tree_size *size, const struct tree_entry *entry, uint64_t most_bytes);
/* The same for all entries beneath `top`. */
int tree_check_size(const char *top, uint64_t most_bytes);

#endif
