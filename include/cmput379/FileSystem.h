/* The file-system simulator of the University of Alberta's CMPUT 379, as a library.
 * Link libcmput379.a.
 *
 * The functions share one mounted disk, one working directory and one buffer, so call them from one
 * thread. They print listings to stdout and errors to stderr. The environment variable FS_EDITION
 * chooses which year's messages they print; the default is 2019. When a function returns, its
 * changes are already in the disk's file.
 *
 * The name of a file or directory ends at its NUL or after its fifth byte. Spaces at the start and
 * end of the name are ignored. */
#ifndef CMPUT379_FILESYSTEM_H
#define CMPUT379_FILESYSTEM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    char name[5];        /* padded with zeros; a name of five bytes has no NUL */
    uint8_t used_size;   /* top bit: in use. Other bits: size in blocks */
    uint8_t start_block; /* 0 for a directory */
    uint8_t dir_parent;  /* top bit: is a directory. Other bits: parent inode, 127 for the root */
} Inode;

typedef struct {
    char free_block_list[16]; /* block n is bit 7 - n % 8 of byte n / 8; 1 is in use */
    Inode inode[126];
} Super_block;

/* The handout writes these names as `char name[5]`. That is the same type, but compilers
 * would then warn about every shorter string literal. */
void fs_mount(char *name);
void fs_create(char *name, int size); /* a size of 0 makes a directory */
void fs_delete(char *name);
void fs_read(char *name, int block_num);
void fs_write(char *name, int block_num);
void fs_buff(uint8_t buff[1024]); /* copies all 1024 bytes */
void fs_ls(void);
void fs_resize(char *name, int new_size);
void fs_defrag(void);
void fs_cd(char *name);

#ifdef __cplusplus
}
#endif

#endif
