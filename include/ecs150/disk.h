/* The block layer of UC Davis's ECS 150 file system. Link with libfs.a.
 *
 * One disk can be open at a time. A call that fails prints the reason on stderr and returns -1. A
 * call that succeeds returns 0, except for block_disk_count.
 *
 * If you know the course's library, note these two differences:
 *
 *   - The fs_* functions do not route their I/O through block_read and block_write. The only such
 *     call is one block_read of block 0 in fs_mount. So you cannot trace or count their I/O by
 *     wrapping these functions. To see what changed, copy the disk first and run `fslab diff`.
 *   - libfs.a already defines the five functions below. If a program uses its fs_* functions,
 *     linking the course's disk.c too fails with "multiple definition". Leave disk.c out. To test
 *     your own fs.c, link it with the course's disk.c and without libfs.a.
 *
 * Do not call block_write while the disk is mounted: the fs_* functions keep the FAT and the root
 * directory in memory, and do not see the change. */
#ifndef ECS150_DISK_H
#define ECS150_DISK_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BLOCK_SIZE 4096

/* Opens a disk file for reading and writing. Its size must be a multiple of BLOCK_SIZE. */
int block_disk_open(const char *diskname);
int block_disk_close(void);
/* Returns the number of blocks. */
int block_disk_count(void);

/* These copy one block of BLOCK_SIZE bytes. Blocks are numbered from 0. */
int block_write(size_t block, const void *buf);
int block_read(size_t block, void *buf);

#ifdef __cplusplus
}
#endif

#endif
