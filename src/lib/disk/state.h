/* What the files of disk/ share about a disk. */
#ifndef FSLAB_LIB_DISK_STATE_H
#define FSLAB_LIB_DISK_STATE_H

#include "lib/base/random.h"
#include "lib/disk/disk.h"
#include "lib/disk/journal.h"
#include "lib/disk/journal_file.h"

struct disk {
    struct device *image;
    struct journal journal;  /* its store is NULL until something is written */
    bool journal_is_durable; /* its store outlives the process */
    struct random tokens;
    struct disk_options options;
    int refusal;          /* why writes fail, or 0 */
    bool is_unpublished;  /* a new image that nobody can see yet, which needs no journal */
    bool wrote_unclaimed; /* since the last sync */
    bool stranded;        /* a commit could be neither finished nor undone: its journal must stay */

    /* These are set only for a disk that was opened by its name. */
    struct journal_file journal_file;
    int fd;          /* the image's; its device owns it */
    pid_t opener;    /* the process that took the lock */
    bool is_claimed; /* disk_claim has been called for this transaction */
};

/* A disk on `image` or `fd`, with no journal yet. They take it over, also when they fail. */
int disk_new(struct device *image, struct disk_options options, struct disk **disk);
int disk_open_file(int fd, struct disk_options options, struct disk **disk);

/* Makes `store`, which outlives the process, the disk's journal. */
void disk_use_durable_journal(struct disk *disk, struct device *store);
/* Gives the disk a journal if it has none: in a file if it can, and otherwise in memory. */
int disk_need_journal(struct disk *disk);
/* Makes sure that the lock and the journal are this process's own, which a fork may have changed.
 */
int disk_claim(struct disk *disk);

/* Deals with the journal that an earlier run left in `found`, which it borrows. */
int disk_recover(struct disk *disk, struct device *found, bool is_trusted, bool *was_pending);

#endif
