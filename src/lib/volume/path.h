/* Paths in a volume. They start at its root, with or without a slash. Some formats let a name be
 * ".." or hold a slash, so an entry of exactly that name wins over the usual meaning. */
#ifndef FSLAB_LIB_VOLUME_PATH_H
#define FSLAB_LIB_VOLUME_PATH_H

#include "lib/volume/volume.h"

/* Where a path ends: an entry, or a name that is free in a directory that exists. */
struct location {
    node_id id; /* NO_NODE if the name is free */
    node_id directory;
    char name[NAME_CAPACITY + 1]; /* one too long stays too long */
    bool wants_directory;         /* it ended in a slash */
    const char *rest;             /* of the path, after that name */
};

/* After ENOENT, the location is that of the first missing name. */
int path_locate(struct volume *volume, const char *path, struct location *location);
int path_locate_from(struct volume *volume, node_id start, const char *path,
                     struct location *location);
/* As path_locate, but the entry must exist. */
int path_find(struct volume *volume, const char *path, node_id *id);

/* A node's path for a message. A very long one starts with "...", and one that the root cannot
 * reach with "?". */
struct node_path {
    char text[512];
};

struct node_path node_path(struct volume *volume, node_id id);

#endif
