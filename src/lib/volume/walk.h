/* Visits every node of a tree. It does not use recursion, because an image can nest tens of
 * thousands of directories. A directory is visited twice: before its contents, and again after them
 * with `leaving` set. */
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

/* The first call of walk_next visits `top` itself. It returns false when the walk is over. */
void walk_start(struct walk *walk, struct volume *volume, node_id top);
bool walk_next(struct walk *walk);
/* Skips the contents of the directory that was just entered, and its second visit. */
void walk_skip(struct walk *walk);
/* Returns the path of the current node, relative to `top`: "" or "/a/b". */
const char *walk_path(struct walk *walk);
/* Frees the walk. Returns 0, or -ENOMEM if the walk stopped early. */
int walk_end(struct walk *walk);

#endif
