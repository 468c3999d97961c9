/* The file system of UC Davis's ECS 150. Link with libfs.a but not with the course's disk.c (disk.h
 * says why), and call the functions from one thread.
 *
 * A function returns -1 if it fails. It returns 0 if it succeeds, unless its comment names another
 * result. When a function returns, its whole change is in the disk file. */
#ifndef ECS150_FS_H
#define ECS150_FS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FS_FILENAME_LEN 16 /* including the final NUL byte */
#define FS_FILE_MAX_COUNT 128
#define FS_OPEN_MAX_COUNT 32

int fs_mount(const char *diskname);
int fs_umount(void); /* fails while a file is open */

/* These two print on stdout. */
int fs_info(void);
int fs_ls(void);

int fs_create(const char *filename);
int fs_delete(const char *filename); /* fails while the file is open */

int fs_open(const char *filename); /* returns the lowest unused descriptor */
int fs_close(int fd);
int fs_stat(int fd);                 /* returns the file's size */
int fs_lseek(int fd, size_t offset); /* fails if offset is larger than the file's size */

/* These return the number of bytes written or read. That is less than `count` if the disk becomes
 * full, or if a read reaches the end of the file. */
int fs_write(int fd, void *buf, size_t count);
int fs_read(int fd, void *buf, size_t count);

#ifdef __cplusplus
}
#endif

#endif
