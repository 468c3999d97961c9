/* Host files, without the two surprises of read and write: interruption and short counts. */
#ifndef FSLAB_LIB_BASE_IO_H
#define FSLAB_LIB_BASE_IO_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

/* One read. `*got` is 0 only at the end of the input. */
int read_some(int fd, void *bytes, size_t capacity, size_t *got);
int write_all(int fd, const void *bytes, size_t length);

/* Puts a placeholder on each of the descriptors 0 to 2 that is closed, so that no file opened later
 * becomes a standard stream. Using a placeholder fails with EBADF, as using a closed one does. */
void reserve_standard_descriptors(void);

/* Creates or replaces the file. */
int write_file(const char *path, const void *bytes, size_t length);

static inline bool is_same_file(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

bool paths_name_one_file(const char *one, const char *other);

/* Returns the two strings joined, for the caller to free, or NULL without memory. */
char *concatenate(const char *head, const char *tail);

#endif
