/* Recognises the small files that git and other tools leave in place of the real ones. */
#ifndef FSLAB_LIB_GRADE_PLACEHOLDER_H
#define FSLAB_LIB_GRADE_PLACEHOLDER_H

#include <stdbool.h>

/* Returns what the file is and what to do about it, worded to follow "it is". Returns NULL if the
 * file is not a placeholder, or cannot be read. */
const char *placeholder_kind(const char *path);

/* Whether the file is a link to a folder that git has turned into text. */
bool is_flattened_folder_link(const char *path);

#endif
