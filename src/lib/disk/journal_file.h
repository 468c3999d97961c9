/* The journal's file on the host: beside the image, under the image's real name and a suffix. */
#ifndef FSLAB_LIB_DISK_JOURNAL_FILE_H
#define FSLAB_LIB_DISK_JOURNAL_FILE_H

#include <sys/stat.h>

#include "lib/disk/device.h"

#define JOURNAL_SUFFIX ".fslab-journal"

/* Starts zeroed. */
struct journal_file {
    struct stat image;
    char *image_path, *path; /* NULL if the image is a device, or has no name */
    pid_t creator;           /* of the file that is open; 0 if none is */
    struct stat created;
};

/* The journal's path, for the caller to free, or NULL without memory. */
char *journal_path_of(const char *image_path);

/* Sets the paths, for an image that is open as `image_fd`. */
int journal_file_locate(struct journal_file *file, const char *image_path, int image_fd);
void journal_file_free(struct journal_file *file);

enum image_name { NAMES_THE_IMAGE, NAMES_NOTHING, NAMES_ANOTHER_FILE };

/* What has become of the name under which the image was located. */
enum image_name journal_file_check_image(const struct journal_file *file);

/* Opens, to read, a journal that another run left. `*store` is NULL if there is none. A journal is
 * trusted if its owner could have changed the image without it. */
int journal_file_open_leftover(const struct journal_file *file, struct device **store,
                               bool *is_trusted);
/* It is no failure if the host does not let this user remove it. */
int journal_file_remove(const struct journal_file *file);

/* `*store` is NULL if the folder cannot have the file. If one is there already this gives EEXIST,
 * unless `reuse` allows it to empty that one. */
int journal_file_create(struct journal_file *file, bool reuse, bool sync, struct device **store);
/* Whether this process created the file that now has the journal's name. */
bool journal_file_is_ours(const struct journal_file *file);

#endif
