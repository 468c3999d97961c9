/* The functions that a student's libfs.a must define. */
#ifndef FSLAB_ECS150_DRIVER_FUNCTIONS_H
#define FSLAB_ECS150_DRIVER_FUNCTIONS_H

#include <stddef.h>

int fs_mount(const char *diskname);
int fs_umount(void);
int fs_info(void);
int fs_ls(void);
int fs_create(const char *filename);
int fs_delete(const char *filename);
int fs_open(const char *filename);
int fs_close(int fd);
int fs_stat(int fd);
int fs_lseek(int fd, size_t offset);
int fs_read(int fd, void *buf, size_t count);
int fs_write(int fd, void *buf, size_t count);

#endif
