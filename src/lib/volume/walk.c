#include "lib/volume/walk.h"

#include <stdlib.h>

#include "lib/base/status.h"

void walk_start(struct walk *walk, struct volume *volume, node_id top)
{
    *walk = (struct walk){.id = top, .volume = volume};
}

bool walk_next(struct walk *walk)
{
    if (walk->status != 0 || walk->path.status != 0 || (walk->started && walk->levels.count == 0))
        return false;
    if (walk->started) {
        struct walk_level *level = &walk->levels.items[walk->levels.count - 1];
        const node_id child =
            walk->volume->ops->next_child(walk->volume, level->directory, &level->cursor);
        walk->leaving = child == NO_NODE;
        walk->id = walk->leaving ? level->directory : child;
        walk->path.length = level->path_length;
        walk->levels.count -= walk->leaving;
    }
    walk->volume->ops->stat(walk->volume, walk->id, &walk->node);
    if (walk->started && !walk->leaving) {
        output_char(&walk->path, '/');
        output_text(&walk->path, walk->node.name);
    }
    walk->started = true;
    if (walk->node.is_directory && !walk->leaving)
        walk->status =
            ARRAY_PUSH(&walk->levels, ((struct walk_level){walk->id, 0, walk->path.length}));
    return walk->status == 0 && walk->path.status == 0;
}

void walk_skip(struct walk *walk)
{
    walk->levels.count--;
}

const char *walk_path(struct walk *walk)
{
    return output_string(&walk->path);
}

int walk_end(struct walk *walk)
{
    free(walk->levels.items);
    return first_failure(walk->status, output_close(&walk->path));
}
