/* The fs_* functions, without global state, so that the grader can use them as its reference. Each
 * returns what its namesake in fs.h returns. */
#ifndef FSLAB_ECS150_LIBRARY_OPERATIONS_H
#define FSLAB_ECS150_LIBRARY_OPERATIONS_H

#include <stdio.h>

#include "ecs150/fs.h"
#include "lib/volume/volume.h"

/* A descriptor stores the file's name. The name stays valid, because an open file cannot be
 * deleted. */
struct descriptor {
    char name[FS_FILENAME_LEN]; /* empty if the descriptor is unused */
    uint32_t offset;
};

/* It is all zeros while no disk is open. */
struct open_disk {
    struct disk *disk;
    struct volume *volume; /* NULL if not mounted */
    struct descriptor descriptors[FS_OPEN_MAX_COUNT];
    int status; /* of the last load or change, which tells why it returned -1 */
};

/* `disk` must be open. Close it if this fails. */
int ecs150_mount(struct open_disk *fs);
bool ecs150_can_unmount(const struct open_disk *fs);
/* Closes the volume and the disk, and returns a status. */
int ecs150_close_disk(struct open_disk *fs);

int ecs150_info(const struct open_disk *fs, FILE *out);
int ecs150_ls(const struct open_disk *fs, FILE *out);
int ecs150_create(struct open_disk *fs, const char *name);
int ecs150_delete(struct open_disk *fs, const char *name);
int ecs150_open(struct open_disk *fs, const char *name);
int ecs150_close(struct open_disk *fs, int fd);
int ecs150_stat(const struct open_disk *fs, int fd);
int ecs150_lseek(struct open_disk *fs, int fd, size_t offset);
int ecs150_write(struct open_disk *fs, int fd, const void *buffer, size_t count);
int ecs150_read(struct open_disk *fs, int fd, void *buffer, size_t count);

/* These return NO_NODE if there is no such file, or if nothing is mounted. */
node_id ecs150_find_file(const struct open_disk *fs, const char *name);
node_id ecs150_file_of(const struct open_disk *fs, int fd);

#endif
