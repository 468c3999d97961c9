/* How verbs open images, end their transactions, and word what went wrong. */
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

/* Returns a status, and says nothing. */
int target_try_open(struct target *target, struct call *call, const char *path,
                    enum disk_access access);

/* These say why, when they return false. The first refuses an image on which no file can be found,
 * and warns of other damage. The second refuses any that is damaged. */
bool target_open_to_read(struct target *target, struct call *call, const char *path);
bool target_open_to_write(struct target *target, struct call *call, const char *path);

/* Warns on standard error if the image is damaged. Reports a failure to check, and returns it. */
int target_warn_of_damage(const struct target *target);

/* Before a write: fails if the image is damaged in the format that it was opened as, and another
 * format fits it. target_report_failure then names that format. */
int target_check_format(struct target *target);

/* Reports a failure, if it is one, and returns `status`. `subject` is a path in the image or on
 * the host; NULL stands for the image itself. */
int target_report_failure(const struct target *target, const char *subject, int status);

/* As target_report_failure, for check and repair: with --json it also gives the verdict and the
 * error. */
void target_give_up(const struct target *target, int status);

/* Commits if `status` is 0, closes the image, and returns the exit status. A failure in `status`
 * has been reported already. */
int target_finish(struct target *target, int status);

/* A whole verb: one transaction on the first operand, with `change` for each of the others. */
int change_each_path(struct call *call, int (*change)(const struct target *, const char *path));

#endif
