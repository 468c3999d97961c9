/* A rehearsal is a session on disks in memory, so running a script changes no file. */
#ifndef FSLAB_CMPUT379_SIMULATOR_MEMORY_SESSION_H
#define FSLAB_CMPUT379_SIMULATOR_MEMORY_SESSION_H

#include <sys/stat.h>

#include "cmput379/simulator/session.h"

struct rehearsal_disk {
    char *name;
    struct stat file; /* of the image that it is a copy of; zeroed if there is none */
    struct disk *disk;
};

/* It must stay where it was started. */
struct rehearsal {
    struct session session;
    struct output out, err; /* all that has been printed */
    ARRAY(struct rehearsal_disk) disks;
    const char *folder;
};

/* M copies a disk that has not been added from `folder` on the host, unless that is NULL. */
void rehearsal_start(struct rehearsal *rehearsal, const struct edition *edition,
                     const char *folder);
/* Adds a copy of IMAGE_BYTES. */
int rehearsal_add_disk(struct rehearsal *rehearsal, const char *name, const uint8_t *bytes);
/* Returns whether memory lasted. */
int rehearsal_end(struct rehearsal *rehearsal);

#endif
