/* A session whose disks are in memory, so that running a script changes no file. */
#ifndef FSLAB_CMPUT379_SIMULATOR_MEMORY_SESSION_H
#define FSLAB_CMPUT379_SIMULATOR_MEMORY_SESSION_H

#include <sys/stat.h>

#include "cmput379/simulator/session.h"

struct memory_disk {
    char *name;
    struct stat file; /* identifies the file that was copied; zeros if there is none */
    struct disk *disk;
};

/* Do not copy or move this struct after memory_session_start: it contains pointers to itself. */
struct memory_session {
    struct session session;
    struct output out, err; /* everything that the session has printed */
    ARRAY(struct memory_disk) disks;
    const char *folder;
};

/* When M names a disk that was not added, the session copies it from `folder`. If `folder` is NULL,
 * only the added disks exist. */
void memory_session_start(struct memory_session *memory, const struct edition *edition,
                          const char *folder);
/* Adds a disk that holds a copy of `bytes`. Returns 0, or -ENOMEM. */
int memory_session_add_disk(struct memory_session *memory, const char *name, const uint8_t *bytes,
                            size_t size);
/* Frees the session. Returns 0, or -ENOMEM if some output was lost for lack of memory. */
int memory_session_end(struct memory_session *memory);

#endif
