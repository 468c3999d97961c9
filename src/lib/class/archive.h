/* Unpacks a student's archive, with the host's tar or unzip. Its kind is decided by its content,
 * because course sites rename uploads. */
#ifndef FSLAB_LIB_CLASS_ARCHIVE_H
#define FSLAB_LIB_CLASS_ARCHIVE_H

#include "lib/grade/runner.h"

bool is_archive(const char *path);
/* Returns the length of an ending such as ".tar.gz", or 0 if the name has none. */
size_t archive_ending_length(const char *name);

/* Unpacks it into a new folder, which the caller frees even if this fails. Returns -ERR_NOT_BUILT
 * if the archive is corrupt, too large, or names a place outside that folder. The runner's `cause`
 * then says which. Each call needs a `number` of its own. */
int archive_unpack(struct runner *runner, const char *path, unsigned number, char **folder);
/* Adds the names in an archive that is inside the runner's student folder, one on each line.
 * Returns as above. */
int archive_list(struct runner *runner, const char *path, struct output *names);

/* Says in the runner's `cause` that a submission is over the limits of tree.h, and returns
 * -ERR_NOT_BUILT. */
int refuse_large_submission(struct runner *runner);

#endif
