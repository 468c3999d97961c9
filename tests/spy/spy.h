/* spied_fs and spied_fslab are the real programs, with the disk layer compiled again behind this
 * header. Its calls to the host then go through spy.c, which can log them, refuse them as some
 * hosts do, or kill the process.
 *
 *   SPY_LOG=FILE     gets a line for each write, sync and mapping: "pwrite d"
 *   SPY_KILL=N       kills the process just before its Nth pwrite
 *   SPY_HOST=WORDS   no-ofd-locks, no-flock, keeps-open-files (as VirtualBox), no-rename (as
 * Docker) */
#ifndef FSLAB_TESTS_SPY_SPY_H
#define FSLAB_TESTS_SPY_SPY_H

#define _GNU_SOURCE

#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

ssize_t spy_pwrite(int fd, const void *bytes, size_t length, off_t offset);
int spy_fsync(int fd);
int spy_fcntl(int fd, int command, intptr_t argument);
int spy_flock(int fd, int kind);
void *spy_mmap(void *place, size_t length, int protection, int flags, int fd, off_t offset);
int spy_msync(void *place, size_t length, int flags);
int spy_rename(const char *from, const char *to);
int spy_unlink(const char *path);

/* spy.c reaches the real ones by putting their names in parentheses. */
#define pwrite(...) spy_pwrite(__VA_ARGS__)
#define fsync(...) spy_fsync(__VA_ARGS__)
#define fcntl(fd, command, argument) spy_fcntl(fd, command, (intptr_t)(argument))
#define flock(...) spy_flock(__VA_ARGS__)
#define mmap(...) spy_mmap(__VA_ARGS__)
#define msync(...) spy_msync(__VA_ARGS__)
#define rename(...) spy_rename(__VA_ARGS__)
#define unlink(...) spy_unlink(__VA_ARGS__)

#endif
