/* The host's disks that a session has open. The last few stay open across M, so that a script
 * which goes back and forth does not pay for the lock and the journal each time. A disk is known
 * by its file, so two names for one image give one disk. */
#ifndef FSLAB_CMPUT379_SIMULATOR_DISK_CACHE_H
#define FSLAB_CMPUT379_SIMULATOR_DISK_CACHE_H

#include <sys/types.h>

#include "cmput379/simulator/session.h"

enum { DISK_CACHE_SLOTS = 4 };

/* The caller zeroes it and sets the first three fields. */
struct disk_cache {
    struct session *session; /* hears of disks that fail to close */
    bool sync, may_fork;     /* as in struct disk_options */
    struct cached_disk {
        struct disk *disk; /* NULL: the place is empty */
        char *name;
        dev_t device;
        ino_t inode;
        uint64_t last_use;
    } places[DISK_CACHE_SLOTS];
    uint64_t clock;
};

/* A disk_finder, with the cache as its context. */
int disk_cache_find(void *context, const char *name, const struct disk *in_use, struct disk **disk);
/* Closes every disk but `in_use`, and pauses that one. */
void disk_cache_close_others(struct disk_cache *cache, const struct disk *in_use);

#endif
