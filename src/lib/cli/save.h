/* Writes the files that programs produce, such as pictures and reports. */
#ifndef FSLAB_LIB_CLI_SAVE_H
#define FSLAB_LIB_CLI_SAVE_H

#include "lib/base/output.h"

/* Replaces the file at `path` with what `text` has collected, and closes `text`. Refuses to
 * overwrite the image `spared`, which may be NULL, or its journal. */
int save_output(struct output *text, const char *path, const char *spared);

#endif
