/* The FAT file system of the University of Iowa's CS 3620. Link with libcs3620.a, and call the
 * functions from one thread.
 *
 * When a function returns, its whole change is in the disk file. A function that fails changes
 * nothing, sets errno, and returns -1 or NULL. A void function that fails prints the reason on
 * stderr. */
#ifndef CS3620_FS_H
#define CS3620_FS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FAT_FREE 0xFFFF
#define FAT_END 0xFFFE

/* These structs match the bytes on the disk. Numbers are little-endian, except for creation_time
 * and creation_date. */
#pragma pack(push, 1)

typedef struct {
    uint16_t sector_sz;  /* in bytes */
    uint16_t cluster_sz; /* in sectors */
    uint16_t disk_sz;    /* this field and the next four are in clusters */
    uint16_t fat_start;
    uint16_t fat_len;
    uint16_t data_start;
    uint16_t data_len;
    char disk_name[32];
} mbr_t;

typedef struct {
    uint8_t entry_type;     /* 0 for a file, 1 for a directory */
    uint16_t creation_time; /* big-endian */
    uint16_t creation_date; /* big-endian */
    uint8_t name_len;
    char name[16]; /* padded with zeros; a name of 16 bytes has no final NUL */
    uint32_t size;
} entry_t;

typedef struct {
    uint8_t type; /* like entry_type, or 2 for an overflow entry */
    uint8_t reserved;
    uint16_t start;
} entry_ptr_t;

#pragma pack(pop)

/* Creates or replaces the current disk file, and loads it. The current disk file is "disk" until
 * load_disk names another file. */
void format(uint16_t sector_size, uint16_t cluster_size, uint16_t disk_size);
/* Loads a disk file. If the file does not exist, the call fails, but the file still becomes the
 * current disk file, so that format can create it. */
void load_disk(char *disk_file);

/* Returns a directory handle, which does not need to be closed. The root's handle is 0. */
int fs_opendir(char *absolute_path);
void fs_mkdir(int dh, char *child_name);
/* Returns a copy of a child's entry, which the caller frees. Children are numbered from 0. Returns
 * NULL if there is no such child. */
entry_t *fs_ls(int dh, int child_num);

/* Mode "r" opens a file for reading. Mode "w" creates or empties a file, and opens it for writing.
 * Returns a file handle from 0 to 63. */
int fs_open(char *absolute_path, char *mode);
int fs_close(int fh);
/* These return the number of bytes written or read. fs_read writes to `buffer`, although the
 * handout declares it const. */
int fs_write(const void *buffer, int count, int stream);
int fs_read(const void *buffer, int count, int stream);

int fs_rm(char *absolute_path);
int fs_rmdir(char *absolute_path);

/* Returns the errno value of the latest call to a function above, or 0 if that call succeeded. */
int fs_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
