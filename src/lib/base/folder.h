/* Lists and creates folders on the host (the computer that fslab runs on), and builds their
 * paths. */
#ifndef FSLAB_LIB_BASE_FOLDER_H
#define FSLAB_LIB_BASE_FOLDER_H

#include <stdbool.h>

#include "lib/base/array.h"

/* A list of allocated strings. A zeroed struct is an empty list. */
struct names {
    char **items;
    size_t count, capacity;
};

/* Lists the folder, sorted by strcmp, without "." and "..". Call names_free even after a
 * failure. */
int folder_list(const char *path, struct names *names);
/* Creates the folder and any missing parents. A folder that already exists is not an error. */
int folder_make(const char *path);
/* Adds `name` to the list, which then owns it. Returns 0, or -ENOMEM if `name` is NULL or the list
 * cannot grow. */
int names_take(struct names *names, char *name);
void names_free(struct names *names);

/* Returns the folder that contains `path`, or NULL if memory runs out. The caller frees it. */
char *folder_of(const char *path);
/* Returns the part of `path` after its last slash. */
const char *path_name(const char *path);
/* Whether `path` is `folder` or is beneath it. This compares only the text. */
bool path_is_inside(const char *path, const char *folder);
/* Returns "folder/name", or NULL if memory runs out. The caller frees it. */
char *path_join(const char *folder, const char *name);

#endif
