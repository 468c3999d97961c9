#include "lib/inspect/totals.h"

#include <stdlib.h>

#include "lib/base/status.h"
#include "lib/volume/damaged_nodes.h"
#include "lib/volume/walk.h"

static void count_runs(struct volume *volume, const struct block_map *map, struct totals *totals)
{
    for (size_t i = 0, pieces = 0; i < map->runs.count; i++) {
        const struct block_run *run = &map->runs.items[i];
        const bool same_owner = i > 0 && run[-1].use == run->use && run[-1].owner == run->owner;
        pieces = same_owner ? pieces + 1 : 1;
        if (run->use == USE_OWNED && pieces == 2)
            totals->fragmented_files += !volume_stat(volume, run->owner).is_directory;
        totals->free_runs += run->use == USE_FREE;
        if (run->use == USE_FREE && run->count > totals->longest_free_run)
            totals->longest_free_run = run->count;
    }
}

int totals_measure(struct volume *volume, struct totals *totals)
{
    *totals = (struct totals){0};
    volume->ops->usage(volume, &totals->usage);

    struct walk walk;
    walk_start(&walk, volume, ROOT_NODE);
    while (walk_next(&walk)) {
        totals->files += !walk.node.is_directory;
        totals->directories += walk.leaving && walk.id != ROOT_NODE;
    }
    struct block_map map = {0};
    int status = first_failure(walk_end(&walk), volume->ops->map_blocks(volume, &map));
    status = first_failure(status, volume_count_damage(volume, &totals->damage));
    count_runs(volume, &map, totals);
    free(map.runs.items);
    return status;
}
