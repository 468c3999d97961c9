/* A session is the state of one run of the simulator: the mounted disk, the working directory, the
 * buffer, and where disks come from and messages go. The handout's functions take no context, so
 * they act on whichever session is current. */
#ifndef FSLAB_CMPUT379_SIMULATOR_SESSION_H
#define FSLAB_CMPUT379_SIMULATOR_SESSION_H

#include "cmput379/format/edition.h"
#include "cmput379/format/operations.h"

/* Finds a disk by name, and keeps it. It may close disks that it gave earlier, but not `in_use`. */
struct disk_finder {
    int (*find)(void *context, const char *name, const struct disk *in_use, struct disk **disk);
    void *context;
};

/* The caller zeroes it and sets the fields down to `after_call`. */
struct session {
    const struct edition *edition;
    struct disk_finder disks;
    struct output *out, *err; /* may be the same */
    const char *program;      /* in messages about the host; NULL is "fs" */
    bool explain;
    void (*after_call)(struct session *session); /* may be NULL */

    struct cmput379 *fs; /* NULL until a mount succeeds */
    char *disk_name;
    unsigned directory;
    uint8_t buffer[BLOCK_BYTES];

    bool has_waited;  /* for input, so the user has had time to replace the mounted image */
    bool host_failed; /* the run must not count as a success */
    bool halted;      /* and later commands would act on a state that the script does not expect */
};

static inline struct disk *session_disk(const struct session *session)
{
    return session->fs != NULL ? session->fs->volume.disk : NULL;
}

/* NULL goes back to the session of a program that calls the library itself. */
void session_select(struct session *session);
struct session *session_current(void);
/* Unmounts. The disks and outputs are their owners' to close. */
void session_end(struct session *session);

#endif
