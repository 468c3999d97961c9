/* Reads and writes files on the host. Unlike read(2) and write(2), these functions try again when a
 * signal interrupts them. */
#ifndef FSLAB_LIB_BASE_IO_H
#define FSLAB_LIB_BASE_IO_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

/* Reads up to `capacity` bytes. `*got` is 0 only at the end of the input. */
int read_some(int fd, void *bytes, size_t capacity, size_t *got);
/* Calls write(2) until all the bytes are written. After a failure, some of them may already have
 * been written. */
int write_all(int fd, const void *bytes, size_t length);
/* Fills a new, empty file. Long runs of zeros become holes, which take no time and no space. */
int write_sparse(int fd, const void *bytes, size_t length);

/* Opens a placeholder for each of the descriptors 0 to 2 that is closed, so that a file opened
 * later cannot become a standard stream. Using a placeholder fails with EBADF, like using a closed
 * descriptor. */
void reserve_standard_descriptors(void);

/* Creates or replaces the file. */
int write_file(const char *path, const void *bytes, size_t length);

static inline bool is_same_file(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

bool paths_name_one_file(const char *one, const char *other);

/* Returns the two strings joined, or NULL if memory runs out. The caller frees the result. */
char *concatenate(const char *head, const char *tail);

#endif
