/* Writes the files that programs produce, such as pictures and reports. */
#ifndef FSLAB_LIB_CLI_SAVE_H
#define FSLAB_LIB_CLI_SAVE_H

#include "lib/base/output.h"

/* Replaces the file at `path` with the contents of `text`, and closes `text`. Returns
 * -ERR_IS_THE_IMAGE if `path` is the image `protected_image` (which may be NULL) or its journal. */
int save_output(struct output *text, const char *path, const char *protected_image);

#endif
