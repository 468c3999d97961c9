/* A plain ECS 150 library that shares no code with the product, for `grade` to be tried on. It is
 * right, but decides each open point otherwise than we do; comments that start with "Open:" say
 * how. DEFAULT_BUG, or $BUG if set, names faults to put in, separated by commas.
 *
 *   faults.c        the table of faults
 *   disk.c          the block layer, which has none
 *   mount.c         fs_mount, fs_umount, fs_info
 *   directory.c     fs_create, fs_delete, fs_ls
 *   descriptors.c   fs_open, fs_close, fs_stat, fs_lseek
 *   fat.c           following chains and choosing free blocks
 *   read.c          fs_read
 *   write.c         fs_write */
#ifndef TESTS_STUDENT_LIBFS_H
#define TESTS_STUDENT_LIBFS_H

#include "ecs150/disk.h"
#include "ecs150/fs.h"

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { EOC = 0xffff, LINKS_PER_BLOCK = BLOCK_SIZE / 2 };

/* These two are copied to and from the disk as they are, so the host must be little-endian. */
struct superblock {
    char signature[8];
    uint16_t total, root_block, data_start, data_count;
    uint8_t fat_blocks;
    uint8_t padding[BLOCK_SIZE - 17];
};

struct entry {
    char name[FS_FILENAME_LEN];
    uint32_t size;
    uint16_t first;
    uint8_t padding[10];
};

struct volume {
    bool mounted;
    struct superblock super;
    struct entry root[FS_FILE_MAX_COUNT];
    /* As large as a superblock can ask for, so that no fault or damage leads outside it. */
    uint16_t fat[UINT8_MAX * LINKS_PER_BLOCK];
    unsigned last_allocated;
};

struct descriptor {
    bool open;
    int file; /* an index into the root directory */
    size_t offset;
    size_t cached_size;
};

extern struct volume volume;

static inline size_t smaller(size_t one, size_t other)
{
    return one < other ? one : other;
}

static inline void crash_if(bool condition)
{
    if (!condition)
        return;
    raise(SIGSEGV);
    abort(); /* in case the signal is caught or ignored */
}

/* Aborts if the list of faults in force has an unknown name. */
bool bug(const char *name);
/* Acts out the faults that any call can have: CALL-crashes, CALL-hangs, CALL-prints-debugging and
 * the stubs CALL-does-nothing and CALL-always-fails. For a stub, sets *result and returns true. */
bool is_stub(const char *call, int *result);
void hang_if(bool condition);

/* Prints the reason and returns -1. */
int refuse(const char *reason);

/* Returns NULL if there is no such file. */
struct entry *find_file(const char *name);

/* Returns NULL unless fd is open, or is in range and `even_closed` is set. */
struct descriptor *find_descriptor(int fd, bool even_closed);
/* Counts those on one file, or all if `file` is NULL. */
int count_descriptors(const struct entry *file);
void close_descriptors(void);
size_t size_seen_by(const struct descriptor *descriptor);
void set_offset(struct descriptor *descriptor, size_t offset);

bool is_data_block(unsigned block);
unsigned next_block(unsigned block);
size_t disk_block(unsigned block);
unsigned count_free_blocks(unsigned from, unsigned to);
/* Adds a block to a chain that ends in `tail`, which is EOC if it is empty. Returns the block, or
 * EOC if the disk is full. */
unsigned extend_chain(struct entry *file, unsigned tail);

#endif
