/* What the files of disk/ share about a disk. */
#ifndef FSLAB_DISK_STATE_H
#define FSLAB_DISK_STATE_H

#include <sys/stat.h>

#include "disk/disk.h"
#include "disk/journal.h"

struct disk {
    struct device *image;
    struct journal journal; /* its store is NULL until something is written */
    struct disk_options options;
    int refusal;          /* why writes fail, or 0 */
    bool is_unpublished;  /* a new image that nobody can see yet, which needs no journal */
    bool wrote_unclaimed; /* since the last sync */
    bool stranded;        /* a commit could be neither finished nor undone: its journal must stay */

    struct stat file;   /* of the image when it was opened; zeroed if it has none */
    char *journal_path; /* NULL if the journal cannot have a file */
    bool journal_on_file;
};

/* A disk on `image`, with no journal yet. It takes the device over, also when it fails. */
int disk_new(struct device *image, struct disk_options options, struct disk **disk);
/* Deals with the journal that an earlier run left in `found`, which it borrows. */
int disk_recover(struct disk *disk, struct device *found);

#endif
