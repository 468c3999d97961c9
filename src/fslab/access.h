/* The steps that most verbs share: opening an image, committing the changes, and printing
 * errors. */
#ifndef FSLAB_FSLAB_ACCESS_H
#define FSLAB_FSLAB_ACCESS_H

#include "fslab/verb.h"

/* An image that a verb has open. */
struct target {
    struct call *call;
    const char *path;
    struct image image;
    struct volume *volume;
};

/* Opens the image, and returns a status. Does not print the failure. */
int target_try_open(struct target *target, struct call *call, const char *path,
                    enum disk_access access);

/* These print the reason when they return false. Opening to read fails if the superblock is
 * unusable, and only warns about other damage. Opening to write fails on any damage except lost
 * blocks. */
bool target_open_to_read(struct target *target, struct call *call, const char *path);
bool target_open_to_write(struct target *target, struct call *call, const char *path);

/* Warns on standard error if the image is damaged. If the check itself fails, prints the error and
 * returns its status. */
int target_warn_of_damage(const struct target *target);

/* Call this before a write. It fails if the image is damaged in the format that it was opened as,
 * and another format fits it. target_report_failure then names that other format. */
int target_check_format(struct target *target);

/* Prints an error if `status` is a failure, and returns `status`. `subject` is a path in the image
 * or on the host, or NULL for the image itself. */
int target_report_failure(const struct target *target, const char *subject, int status);

/* Like target_report_failure, for check and repair. With --json, it also writes the fields
 * "verdict" and "error". */
void target_report_unchecked(const struct target *target, int status);

/* Commits if `status` is 0, closes the image, and returns the exit status. If `status` is a
 * failure, the caller must already have printed it. */
int target_finish(struct target *target, int status);

/* Runs a verb of the form `VERB IMAGE PATH...`: calls `change` for each path, all in one
 * transaction. Returns the exit status. */
int change_each_path(struct call *call, int (*change)(const struct target *, const char *path));

#endif
