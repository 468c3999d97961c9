/* read and write without their two surprises: interruption and short counts. */
#ifndef FSLAB_BASE_IO_H
#define FSLAB_BASE_IO_H

#include <stddef.h>

/* One read. `*got` is 0 only at the end of the input. */
int read_some(int fd, void *bytes, size_t capacity, size_t *got);
int write_all(int fd, const void *bytes, size_t length);

/* Returns the two strings joined, for the caller to free, or NULL without memory. */
char *concatenate(const char *head, const char *tail);

#endif
