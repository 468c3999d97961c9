/* The fields of a disk. Only the files of lib/disk include this. */
#ifndef FSLAB_LIB_DISK_INTERNAL_H
#define FSLAB_LIB_DISK_INTERNAL_H

#include "lib/base/random.h"
#include "lib/disk/disk.h"
#include "lib/disk/journal.h"
#include "lib/disk/journal_file.h"

struct disk {
    struct device *image;
    struct journal journal;  /* its store is NULL until something is written */
    bool journal_is_durable; /* the journal is in a file, and survives a crash */
    struct random tokens;
    struct disk_options options;
    int write_error;      /* the error that every write gives, or 0 */
    bool is_unpublished;  /* a new image that nobody can see yet, which needs no journal */
    bool wrote_unclaimed; /* since the last sync */
    bool commit_is_stuck; /* a commit could be neither finished nor undone: its journal must stay */

    /* These are set only for a disk that was opened by its name. */
    struct journal_file journal_file;
    int fd;             /* the image's; its device owns it */
    pid_t opener;       /* the process that took the lock */
    bool has_ownership; /* disk_take_ownership has been called for this transaction */
};

/* These create a disk that has no journal yet. The disk owns `image` or `fd`, even if the call
 * fails. */
int disk_new(struct device *image, struct disk_options options, struct disk **disk);
int disk_open_file(int fd, struct disk_options options, struct disk **disk);

/* Makes `store`, which outlives the process, the disk's journal. */
void disk_use_durable_journal(struct disk *disk, struct device *store);
/* Gives the disk a journal if it has none: in a file if it can, and otherwise in memory. */
int disk_need_journal(struct disk *disk);
/* Makes sure that the lock and the journal are this process's own, which a fork may have changed.
 */
int disk_take_ownership(struct disk *disk);

/* Finishes the commit in `found`, if it was interrupted. The caller still owns `found`. */
int disk_recover(struct disk *disk, struct device *found, bool is_trusted, bool *was_pending);

#endif
