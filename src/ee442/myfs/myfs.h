/* myfs: the command line of METU's EE 442. */
#ifndef FSLAB_EE442_MYFS_MYFS_H
#define FSLAB_EE442_MYFS_MYFS_H

#include "lib/cli/program.h"
#include "lib/volume/volume.h"

/* One run. A verb returns a status, and may say here how to word it. */
struct job {
    const char *disk_path;
    char **arguments;
    struct volume *volume;
    struct output listing; /* printed once the change is committed */
    const char *message;   /* one of the course's own */
    const char *culprit;   /* or the host file that the status is about */
};

int myfs_write(struct job *job);
int myfs_read(struct job *job);
int myfs_delete(struct job *job);
int myfs_rename(struct job *job);
int myfs_duplicate(struct job *job);
int myfs_hide(struct job *job);
int myfs_unhide(struct job *job);
int myfs_defragment(struct job *job);

int myfs_list(struct job *job);
int myfs_sort_ascending(struct job *job);
int myfs_sort_descending(struct job *job);
int myfs_print_file_list(struct job *job);
int myfs_print_fat(struct job *job);

/* Saves and closes `content`. */
int myfs_save(struct job *job, struct output *content, const char *path);

#endif
