/* Walks a tree without recursion, since an image may nest tens of thousands deep. Each step
 * arrives at a node; a directory is met again, as `leaving`, after all that is in it. */
#ifndef FSLAB_LIB_VOLUME_WALK_H
#define FSLAB_LIB_VOLUME_WALK_H

#include "lib/volume/volume.h"

struct walk_level {
    node_id directory;
    uint64_t cursor;
    size_t path_length;
};

struct walk {
    node_id id;
    struct node node;
    bool leaving;
    int status;

    struct volume *volume;
    bool started;
    ARRAY(struct walk_level) levels;
    struct output path;
};

/* The first step arrives at `top` itself, and the last leaves it. */
void walk_start(struct walk *walk, struct volume *volume, node_id top);
bool walk_next(struct walk *walk);
/* Does not go into the directory that it has just arrived at, nor meet it again. */
void walk_skip(struct walk *walk);
/* Of the current node, from `top`: "" or "/a/b". */
const char *walk_path(struct walk *walk);
/* Returns whether memory lasted. */
int walk_end(struct walk *walk);

#endif
