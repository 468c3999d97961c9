/* The file-system simulator of the University of Alberta's CMPUT 379, as a library.
 * Link libcmput379.a.
 *
 * The functions act on one mounted disk, working directory and buffer, so call them from one
 * thread. Listings go to stdout and errors to stderr, in the words of the edition that FS_EDITION
 * names (2019 unless it is set). A change is in the disk's file when the call returns.
 *
 * A name is read up to its NUL or its fifth byte, and spaces at its ends are ignored. */
#ifndef CMPUT379_FILESYSTEM_H
#define CMPUT379_FILESYSTEM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    char name[5];        /* padded with zeros; five letters leave no terminator */
    uint8_t used_size;   /* top bit: in use. The rest: size in blocks */
    uint8_t start_block; /* 0 for a directory */
    uint8_t dir_parent;  /* top bit: a directory. The rest: the parent's inode, 127 for the root */
} Inode;

typedef struct {
    char free_block_list[16]; /* block n is bit 7 - n % 8 of byte n / 8; 1 is in use */
    Inode inode[126];
} Super_block;

/* The handout writes these names as `char name[5]`. That is the same type, but it would make
 * compilers warn of every literal that is shorter. */
void fs_mount(char *name);
void fs_create(char *name, int size); /* a size of 0 makes a directory */
void fs_delete(char *name);
void fs_read(char *name, int block_num);
void fs_write(char *name, int block_num);
void fs_buff(uint8_t buff[1024]); /* takes all 1024 bytes */
void fs_ls(void);
void fs_resize(char *name, int new_size);
void fs_defrag(void);
void fs_cd(char *name);

#ifdef __cplusplus
}
#endif

#endif
