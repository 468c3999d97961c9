/* Opens the image files that M names, and keeps the last few open. A script that switches between
 * disks then does not lock each file and create its journal again. The cache identifies a file by
 * its device and inode numbers, so two names for one file give the same disk. */
#ifndef FSLAB_CMPUT379_SIMULATOR_DISK_CACHE_H
#define FSLAB_CMPUT379_SIMULATOR_DISK_CACHE_H

#include <sys/types.h>

#include "cmput379/simulator/session.h"

enum { DISK_CACHE_SLOTS = 4 };

/* To start a cache, zero this struct and set `session`, `sync` and `may_fork`. */
struct disk_cache {
    struct session *session; /* where warnings and errors are printed */
    bool sync, may_fork;     /* as in struct disk_options */
    struct cached_disk {
        struct disk *disk; /* NULL if the slot is empty */
        char *name;
        dev_t device;
        ino_t inode;
        uint64_t last_use;
    } slots[DISK_CACHE_SLOTS];
    uint64_t clock; /* counts the lookups, for `last_use` */
};

/* The `find` function of struct disk_finder. `context` is the cache. */
int disk_cache_find(void *context, const char *name, const struct disk *in_use, struct disk **disk);
/* Closes every disk except `in_use`, and calls disk_pause on `in_use`, which may be NULL. */
void disk_cache_close_others(struct disk_cache *cache, const struct disk *in_use);

#endif
