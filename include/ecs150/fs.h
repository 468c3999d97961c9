/* The file system of UC Davis's ECS 150. Link libfs.a, and call it from one thread.
 *
 * A call returns -1 if it fails, and otherwise 0 unless it says more here. Each change is in the
 * disk's file, whole, when its call returns. */
#ifndef ECS150_FS_H
#define ECS150_FS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FS_FILENAME_LEN 16 /* with the NUL */
#define FS_FILE_MAX_COUNT 128
#define FS_OPEN_MAX_COUNT 32

int fs_mount(const char *diskname);
int fs_umount(void); /* fails while a file is open */

/* These two print on stdout. */
int fs_info(void);
int fs_ls(void);

int fs_create(const char *filename);
int fs_delete(const char *filename); /* fails while it is open */

int fs_open(const char *filename); /* returns the lowest unused descriptor */
int fs_close(int fd);
int fs_stat(int fd);                 /* returns the size */
int fs_lseek(int fd, size_t offset); /* at most to the size */

/* These return the number of bytes moved: fewer at the file's end, or on a full disk. */
int fs_write(int fd, void *buf, size_t count);
int fs_read(int fd, void *buf, size_t count);

#ifdef __cplusplus
}
#endif

#endif
