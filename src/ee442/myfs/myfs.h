/* myfs is the command-line program of METU's EE 442. Read the folder in this order:
 *
 *   main.c    finds the verb, opens the disk, and prints errors
 *   files.c   the verbs that act on one file, and -defragment
 *   tables.c  the verbs that show or sort the file list, and -printfat */
#ifndef FSLAB_EE442_MYFS_MYFS_H
#define FSLAB_EE442_MYFS_MYFS_H

#include "lib/cli/program.h"
#include "lib/volume/volume.h"

/* The state of one run of myfs. Each verb returns 0 or a negative status. A verb that fails may set
 * `message` or `failed_path` to choose the error message. */
struct job {
    const char *disk_path;
    char **arguments;
    struct volume *volume;
    struct output listing;   /* printed after the change is committed */
    const char *message;     /* an error message in the course's wording */
    const char *failed_path; /* the host file that caused the error */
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

/* Writes `content` to the host file `path`, and closes `content`. Returns 0 or a negative errno. */
int myfs_save(struct job *job, struct output *content, const char *path);

#endif
