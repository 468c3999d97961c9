/* Recognises the small files that git and other tools leave in place of the real ones. */
#ifndef FSLAB_LIB_GRADE_PLACEHOLDER_H
#define FSLAB_LIB_GRADE_PLACEHOLDER_H

#include <stdbool.h>

/* What the file is and what to do about it, to follow "it is". NULL if it is no placeholder, or
 * cannot be read. */
const char *placeholder_kind(const char *path);

/* Whether the file is a link to a folder that git has turned into text. */
bool is_flattened_folder_link(const char *path);

#endif
