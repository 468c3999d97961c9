/* lib/base has small general tools. Nothing in it knows about disks or file systems.
 *
 * Read this file first, then output.h and array.h, which most other files use. The rest can be read
 * when they are needed:
 *
 *   output.h       a text buffer, for a file descriptor or in memory
 *   array.h        growable arrays. intmap.h is a hash table.
 *   bytes.h        little-endian numbers
 *   escape.h       makes untrusted bytes safe to print. It uses utf8.h.
 *   json.h         writes JSON
 *   layout.h       indents and wraps text. spelling.h suggests the word that a user meant.
 *   line_reader.h  splits a script into lines
 *   io.h           files on the host. folder.h does the same for folders.
 *   clock.h, hash.h, random.h, version.h
 *
 * This file defines the status. A status is 0 for success, a negative errno value such as -ENOMEM,
 * or a negative ERR_ code from the list below. status.c has the message for each code. Every
 * function that returns int returns a status, unless its comment says otherwise. */
#ifndef FSLAB_LIB_BASE_STATUS_H
#define FSLAB_LIB_BASE_STATUS_H

#include <errno.h>

enum {
    ERR_FIRST = 10000, /* above every errno value */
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
    ERR_NOT_BUILT,
    ERR_NO_TOOL,
    ERR_END
};

/* Returns the status for the libc call that has just failed. The result is never 0. */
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
/* Returns the closest errno value, for interfaces that accept only errno values. */
int status_errno(int status);

#endif
