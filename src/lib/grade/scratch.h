/* Scratch folders, for other people's programs to run in. */
#ifndef FSLAB_LIB_GRADE_SCRATCH_H
#define FSLAB_LIB_GRADE_SCRATCH_H

/* Makes one in $TMPDIR. The caller frees `*path`, which is absolute. */
int scratch_make(char **path);
/* Copies the files and folders in `from` to the new folder `to`, all writable. */
int scratch_copy(const char *from, const char *to);
/* Removes a tree, whatever modes and depth a program has left in it. Follows no link. */
int scratch_remove(const char *path);

#endif
