/* Keeps a student's program and its build away from everything that is not theirs. It uses all that
 * the host offers: landlock.h for files, seccomp.h for the network, and under root a user of the
 * program's own. supervisor.h adds the limits on memory, file size and processes.
 * docs/confinement.md lists what is promised. */
#ifndef FSLAB_LIB_GRADE_CONFINEMENT_H
#define FSLAB_LIB_GRADE_CONFINEMENT_H

#include <sys/types.h>

#include "lib/base/output.h"

/* All zeros means that nothing is confined. */
struct confinement {
    bool is_on;
    unsigned landlock; /* its version, or 0 */
    bool has_seccomp;
    uid_t user;           /* the user and group to run as, or 0 to stay who we are */
    const char *readable; /* the folder of the student's files */
};

/* Finds out what the host offers, by trying each part in a child process. `readable` must be a
 * folder directly inside `scratch`, which is then opened to the confined user alone. */
int confinement_start(struct confinement *confinement, const char *scratch, const char *readable);
/* Gives a folder that we have just filled, with all that is in it, to the confined user. */
int confinement_hand_over(const struct confinement *confinement, const char *folder);

/* Binds this process, whose standard streams and working directory must be final. `writable` is the
 * only folder that it can change. A build may also set modes and times, as ld and tar must. */
bool confinement_enter(const struct confinement *confinement, const char *writable, bool is_build);
/* Replaces the environment. PATH keeps only the folders that can still be read. */
bool confinement_clean_environment(const struct confinement *confinement, const char *temporary);

/* Writes, without a newline, what is enforced and what is not. `builds` says whether the student's
 * Makefile was run. `secrets` ends with NULL, and lists paths that the program should not read. */
void confinement_describe(const struct confinement *confinement, bool builds,
                          const char *const *secrets, struct output *out);

#endif
