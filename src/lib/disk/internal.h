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
    bool wrote_unclaimed; /* a write has skipped the journal since the last commit */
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

/* Makes `store` the disk's journal. `store` must keep its content after a crash, as a file does. */
void disk_use_durable_journal(struct disk *disk, struct device *store);
/* Gives the disk a journal if it has none: in a file if it can, and otherwise in memory. */
int disk_need_journal(struct disk *disk);
/* Takes the lock again, and makes sure that this process has a journal of its own. After a fork,
 * the other process may have released the lock or replaced the journal file. */
int disk_take_ownership(struct disk *disk);

/* Reads the journal in `found`, and finishes its commit if that was interrupted. A reader finishes
 * it only in memory. Returns -ERR_OTHERS_JOURNAL if the commit was interrupted but the journal is
 * not trusted (see journal_file.h). The caller still owns `found`. */
int disk_recover(struct disk *disk, struct device *found, bool is_trusted, bool *was_pending);

#endif
