/* Temporary folders, in which other people's programs run. */
#ifndef FSLAB_LIB_GRADE_SCRATCH_H
#define FSLAB_LIB_GRADE_SCRATCH_H

#include <stddef.h>
#include <stdint.h>

/* Makes a new folder in $TMPDIR. `*path` is absolute, and the caller frees it. */
int scratch_make(char **path);
/* Creates a file that must not exist yet. It never writes through a link, and leaves no half of a
 * file. */
int create_file(const char *folder, const char *name, const void *bytes, size_t length);
/* Opens a file that a program may have replaced with anything. Returns the descriptor, or -1 if it
 * is not a regular file that can be read. */
int open_left_file(const char *path, int64_t *length);
/* Copies the files and folders in `from` to the new folder `to`, all writable. */
int scratch_copy(const char *from, const char *to);
/* Removes a folder with all that is in it, whatever its permissions and depth. It follows no link.
 */
int scratch_remove(const char *path);

#endif
