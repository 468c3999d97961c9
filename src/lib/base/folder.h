/* The names in a host folder. */
#ifndef FSLAB_LIB_BASE_FOLDER_H
#define FSLAB_LIB_BASE_FOLDER_H

#include "lib/base/array.h"

/* Starts zeroed. */
struct names {
    char **items;
    size_t count, capacity;
};

/* In byte order, without . and .. Free the names after a failure too. */
int folder_list(const char *path, struct names *names);
/* With its parents, unless they exist. */
int folder_make(const char *path);
/* Takes `name` over; NULL stands for a failed allocation. */
int names_take(struct names *names, char *name);
void names_free(struct names *names);

/* The folder that holds `path`, for the caller to free, or NULL without memory. */
char *folder_of(const char *path);
/* "folder/name", for the caller to free, or NULL without memory. */
char *path_join(const char *folder, const char *name);

#endif
