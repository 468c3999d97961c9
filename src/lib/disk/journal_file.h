/* Finds, creates and removes the file that holds an image's journal. Its path is the image's path,
 * with symbolic links resolved, followed by JOURNAL_SUFFIX. journal.h describes its content. */
#ifndef FSLAB_LIB_DISK_JOURNAL_FILE_H
#define FSLAB_LIB_DISK_JOURNAL_FILE_H

#include <sys/types.h>

#include <sys/stat.h>

#include "lib/disk/device.h"

#define JOURNAL_SUFFIX ".fslab-journal"

/* Where an image and its journal are on the host. Zero this struct before its first use. */
struct journal_file {
    struct stat image; /* the image's file, as journal_file_locate found it */
    /* The paths of the image and the journal. Both are NULL if the image is a device or has been
     * deleted, because such an image cannot have a journal file. */
    char *image_path, *path;
    pid_t creator;       /* the process that last created the journal file, or 0 */
    struct stat created; /* the file that it created */
};

/* Returns the path of this image's journal, or NULL if memory runs out. The caller frees it. */
char *journal_path_of(const char *image_path);

/* Fills in `image` and the two paths, for the image that is open as `image_fd`. It creates no
 * file. */
int journal_file_locate(struct journal_file *file, const char *image_path, int image_fd);
void journal_file_free(struct journal_file *file);

enum image_name { NAMES_THE_IMAGE, NAMES_NOTHING, NAMES_ANOTHER_FILE };

/* Returns what `image_path` refers to now. Another program may have deleted, renamed or replaced
 * the image since journal_file_locate. */
enum image_name journal_file_check_image(const struct journal_file *file);

/* Opens an existing journal file for reading, such as one that a crash left behind. If there is
 * none, it returns 0 and sets `*store` to NULL. It returns -ERR_OTHERS_JOURNAL if this user may not
 * read the file.
 *
 * `*is_trusted` says whether the journal's owner is allowed to change or replace the image. An
 * untrusted journal must not be applied, or any user could change the image by leaving one. */
int journal_file_open_leftover(const struct journal_file *file, struct device **store,
                               bool *is_trusted);
/* Removes the journal file. It also returns 0 if the file does not exist, or if this user may not
 * remove it. */
int journal_file_remove(const struct journal_file *file);

/* Creates an empty journal file, and opens it as `*store`. If the folder is not writable, or the
 * name is too long, it returns 0 and sets `*store` to NULL. If the file already exists, it returns
 * -EEXIST; with `reuse`, it empties and opens that file instead. With `sync`, the file's name
 * survives a power cut. */
int journal_file_create(struct journal_file *file, bool reuse, bool sync, struct device **store);
/* Returns whether the file at `path` is the one that this process created. After a fork, it may
 * belong to the parent or the child instead. */
bool journal_file_is_ours(const struct journal_file *file);

#endif
