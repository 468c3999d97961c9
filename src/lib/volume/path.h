/* Looks up paths in a volume. Every path starts at the root, with or without a leading slash. In
 * some formats a name can be ".." or contain a slash. If an entry has exactly such a name, the path
 * means that entry. */
#ifndef FSLAB_LIB_VOLUME_PATH_H
#define FSLAB_LIB_VOLUME_PATH_H

#include "lib/volume/volume.h"

/* The result of a lookup: an existing entry, or an unused name in an existing directory. */
struct location {
    node_id id; /* NO_NODE if the name is unused */
    node_id directory;
    char name[NAME_CAPACITY + 1]; /* the extra byte shows that a name is too long */
    bool wants_directory;         /* the name was followed by a slash */
    const char *rest;             /* the part of the path after the name */
};

/* Returns 0 even if the last name does not exist. Returns -ENOENT if an earlier name does not
 * exist, and `location` then describes that name. */
int path_locate(struct volume *volume, const char *path, struct location *location);
int path_locate_from(struct volume *volume, node_id start, const char *path,
                     struct location *location);
/* Like path_locate, but returns -ENOENT unless the entry exists. */
int path_find(struct volume *volume, const char *path, node_id *id);

/* A node's path, for use in a message. A very long path is cut, and starts with "...". The path of
 * a node that cannot be reached from the root starts with "?". */
struct node_path {
    char text[512];
};

struct node_path node_path(struct volume *volume, node_id id);

#endif
