/* Temporary folders, in which other people's programs run. */
#ifndef FSLAB_LIB_GRADE_SCRATCH_H
#define FSLAB_LIB_GRADE_SCRATCH_H

#include <sys/types.h>

#include "lib/base/output.h"

/* Makes a new folder in $TMPDIR. `*path` is absolute, and the caller frees it. */
int scratch_make(char **path);
/* Creates a file that must not exist yet. It never writes through a link, and leaves no half of a
 * file. */
int create_file(const char *folder, const char *name, const void *bytes, size_t length);
/* Opens a file that a program may have replaced with anything. Returns the descriptor, or -1 if it
 * is not a regular file that can be read. */
int open_left_file(const char *path, int64_t *length);
/* Reads the start of a file that the program may have replaced with anything. `*length` is the
 * whole file's, or -1 if it is not a regular file that can be read. */
int read_left_file(const char *path, size_t limit, struct output *bytes, int64_t *length);
/* `to` must not exist yet. */
int copy_file(const char *from, const char *to, mode_t mode);
/* Copies the files and folders in `from` to the new folder `to`, all writable. */
int scratch_copy(const char *from, const char *to);
/* Removes a folder with all that is in it, whatever its permissions and depth. It follows no link.
 */
int scratch_remove(const char *path);

#endif
