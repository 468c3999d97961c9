/* The FAT file system of the University of Iowa's CS 3620. Link libcs3620.a, and call it from one
 * thread.
 *
 * Each change is in the disk's file, whole, when its call returns. A call that fails changes
 * nothing, sets errno, and returns -1 or NULL; one that returns nothing says why on stderr. */
#ifndef CS3620_FS_H
#define CS3620_FS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FAT_FREE 0xFFFF
#define FAT_END 0xFFFE

/* These are as on the disk: little-endian, but for the two stamps. */
#pragma pack(push, 1)

typedef struct {
    uint16_t sector_sz;  /* in bytes */
    uint16_t cluster_sz; /* in sectors */
    uint16_t disk_sz;    /* this and the next four are in clusters */
    uint16_t fat_start;
    uint16_t fat_len;
    uint16_t data_start;
    uint16_t data_len;
    char disk_name[32];
} mbr_t;

typedef struct {
    uint8_t entry_type;     /* 0 a file, 1 a directory */
    uint16_t creation_time; /* big-endian */
    uint16_t creation_date; /* big-endian */
    uint8_t name_len;
    char name[16]; /* padded with zeros; sixteen letters leave no terminator */
    uint32_t size;
} entry_t;

typedef struct {
    uint8_t type; /* as entry_type, or 2 for an overflow entry */
    uint8_t reserved;
    uint16_t start;
} entry_ptr_t;

#pragma pack(pop)

/* Makes the current disk file anew, and loads it. That is "disk" until load_disk names another. */
void format(uint16_t sector_size, uint16_t cluster_size, uint16_t disk_size);
/* A file that does not exist still becomes the current one, for format. */
void load_disk(char *disk_file);

/* Returns a handle that needs no closing; the root's is 0. */
int fs_opendir(char *absolute_path);
void fs_mkdir(int dh, char *child_name);
/* Returns a copy for the caller to free, or NULL past the last child. */
entry_t *fs_ls(int dh, int child_num);

/* "r" opens a file; "w" creates or empties one. Returns a handle from 0 to 63. */
int fs_open(char *absolute_path, char *mode);
int fs_close(int fh);
/* These return the number of bytes moved. fs_read fills `buffer`: the const is the handout's. */
int fs_write(const void *buffer, int count, int stream);
int fs_read(const void *buffer, int count, int stream);

int fs_rm(char *absolute_path);
int fs_rmdir(char *absolute_path);

/* The errno value of the latest call above, or 0 if it succeeded. */
int fs_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
