/* simulator/ runs a script. Read it in this order:
 *
 *   session.h          the state of one run: the mounted disk, the working directory, the buffer
 *   interpreter.h      reads each line, and calls the handout's function for its command
 *   calls.c            the handout's ten functions, fs_mount to fs_cd
 *   parser.h           turns a line into a command
 *   messages.h         the text of the errors, and the listing of L
 *   explain.h          the extra lines of --explain
 *   disk_cache.h       opens the image files that M names
 *   library.h          the session of a C program that calls the ten functions itself
 *   memory_session.h   a session whose disks are in memory, for replay/ and grading/
 *
 * The handout's functions have no parameter for their state, so they use the current session. */
#ifndef FSLAB_CMPUT379_SIMULATOR_SESSION_H
#define FSLAB_CMPUT379_SIMULATOR_SESSION_H

#include "cmput379/format/edition.h"
#include "cmput379/format/operations.h"

/* How M gets a disk from its name. `find` returns 0, or a negative status. The finder owns the
 * disks. It may close a disk that it returned earlier, but never the mounted one, `in_use`. */
struct disk_finder {
    int (*find)(void *context, const char *name, const struct disk *in_use, struct disk **disk);
    void *context;
};

/* To start a session, zero this struct and set the fields from `edition` to `after_call`. */
struct session {
    const struct edition *edition;
    struct disk_finder disks;
    struct output *out, *err; /* may be the same output */
    const char *program;      /* the name that starts an I/O error; NULL means "fs" */
    bool explain;
    void (*after_call)(struct session *session); /* runs after each fs_ function; may be NULL */

    struct cmput379 *fs; /* NULL until a mount succeeds */
    char *disk_name;
    unsigned directory; /* the inode of the working directory */
    uint8_t buffer[BLOCK_BYTES];

    bool waited_for_input; /* so the user may have replaced the mounted image */
    bool host_failed;      /* an I/O error or a lack of memory: the exit status must not be 0 */
    bool halted;           /* no more commands may run */
};

static inline struct disk *session_disk(const struct session *session)
{
    return session->fs != NULL ? session->fs->volume.disk : NULL;
}

/* Makes `session` the current session. NULL selects the session of library.h. */
void session_select(struct session *session);
struct session *session_current(void);
/* Unmounts the disk. The caller must still close the disks and the outputs. */
void session_end(struct session *session);

#endif
