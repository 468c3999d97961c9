/* A status is 0 for success, or a negated errno value, or a negated ERR_ code from this list.
 * Every function of type int returns one unless its comment says otherwise. Nothing outside cmd/
 * exits, and nothing beneath script/ prints. */
#ifndef FSLAB_LIB_BASE_STATUS_H
#define FSLAB_LIB_BASE_STATUS_H

#include <errno.h>

enum {
    ERR_FIRST = 10000, /* clear of every errno value */
    ERR_LOCKED = ERR_FIRST,
    ERR_SHRUNK,
    ERR_NOT_A_FILE,
    ERR_FIXED_LENGTH,
    ERR_NEWER_JOURNAL,
    ERR_OTHERS_JOURNAL,
    ERR_IMAGE_CHANGED,
    ERR_DAMAGED,
    ERR_NO_BLOCKS,
    ERR_LARGE_FILE,
    ERR_NO_RUN,
    ERR_NO_ENTRIES,
    ERR_BAD_NAME,
    ERR_LONG_NAME,
    ERR_NO_DIRECTORIES,
    ERR_INTO_ITSELF,
    ERR_IS_ROOT,
    ERR_UNKNOWN_FORMAT,
    ERR_FOREIGN,
    ERR_OVER_LIMIT,
    ERR_CHANGED,
    ERR_SPECIAL_FILE,
    ERR_IS_THE_IMAGE,
    ERR_NOT_OUR_FOLDER,
    ERR_END
};

/* The status of the libc call that has just failed. Never 0. */
static inline int status_from_errno(void)
{
    const int status = -errno;
    return status < 0 ? status : -EIO;
}

static inline int first_failure(int first, int second)
{
    return first != 0 ? first : second;
}

const char *status_text(int status);
/* The nearest errno value, for interfaces that have no others. */
int status_errno(int status);

#endif
