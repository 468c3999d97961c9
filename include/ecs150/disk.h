/* The block layer of UC Davis's ECS 150 file system. Link libfs.a.
 *
 * One disk is open at a time. A call that fails says why on stderr and returns -1. */
#ifndef ECS150_DISK_H
#define ECS150_DISK_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BLOCK_SIZE 4096

/* For reading and writing. The file's size is a multiple of BLOCK_SIZE. */
int block_disk_open(const char *diskname);
int block_disk_close(void);
/* Returns the number of blocks. */
int block_disk_count(void);

int block_write(size_t block, const void *buf);
int block_read(size_t block, void *buf);

#ifdef __cplusplus
}
#endif

#endif
