/* A rehearsal is a session on disks in memory, so running a script changes no file. */
#ifndef FSLAB_CMPUT379_SIMULATOR_MEMORY_SESSION_H
#define FSLAB_CMPUT379_SIMULATOR_MEMORY_SESSION_H

#include <sys/stat.h>

#include "cmput379/simulator/session.h"

struct memory_disk {
    char *name;
    struct stat file; /* of the image that it is a copy of; zeroed if there is none */
    struct disk *disk;
};

/* It must stay where it was started. */
struct memory_session {
    struct session session;
    struct output out, err; /* all that has been printed */
    ARRAY(struct memory_disk) disks;
    const char *folder;
};

/* M copies a disk that has not been added from `folder` on the host, unless that is NULL. */
void memory_session_start(struct memory_session *memory, const struct edition *edition,
                          const char *folder);
/* Adds a copy of IMAGE_BYTES. */
int memory_session_add_disk(struct memory_session *memory, const char *name, const uint8_t *bytes);
/* Returns whether memory lasted. */
int memory_session_end(struct memory_session *memory);

#endif
