/* Temporary folders, in which other people's programs run. */
#ifndef FSLAB_LIB_GRADE_SCRATCH_H
#define FSLAB_LIB_GRADE_SCRATCH_H

/* Makes a new folder in $TMPDIR. `*path` is absolute, and the caller frees it. */
int scratch_make(char **path);
/* Copies the files and folders in `from` to the new folder `to`, all writable. */
int scratch_copy(const char *from, const char *to);
/* Removes a folder with all that is in it, whatever its permissions and depth. It follows no link.
 */
int scratch_remove(const char *path);

#endif
