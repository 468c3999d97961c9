#include "lib/base/intmap.h"

#include <errno.h>
#include <stdlib.h>

enum { FIRST_CAPACITY = 64 };

struct intmap_cell {
    uint64_t key;
    uint32_t value;
    uint32_t generation;
};

/* Returns the cell that holds `key`, or the empty cell where it belongs. At least half of the cells
 * are empty, so the search ends. */
static struct intmap_cell *cell_for(const struct intmap *map, uint64_t key)
{
    const size_t mask = map->capacity - 1;
    size_t at = (size_t)((key * UINT64_C(0x9E3779B97F4A7C15)) >> 32) & mask;
    while (map->cells[at].generation == map->generation && map->cells[at].key != key)
        at = (at + 1) & mask;
    return &map->cells[at];
}

static int grow(struct intmap *map)
{
    struct intmap larger = {
        .capacity = map->capacity > 0 ? map->capacity * 2 : FIRST_CAPACITY,
        .count = map->count,
        .generation = 1,
    };
    larger.cells = calloc(larger.capacity, sizeof *larger.cells);
    if (larger.cells == NULL)
        return -ENOMEM;
    for (size_t i = 0; i < map->capacity; i++) {
        const struct intmap_cell old = map->cells[i];
        if (old.generation == map->generation)
            *cell_for(&larger, old.key) = (struct intmap_cell){old.key, old.value, 1};
    }
    free(map->cells);
    *map = larger;
    return 0;
}

bool intmap_get(const struct intmap *map, uint64_t key, uint32_t *value)
{
    if (map->count == 0)
        return false;
    const struct intmap_cell *cell = cell_for(map, key);
    *value = cell->value;
    return cell->generation == map->generation;
}

int intmap_put(struct intmap *map, uint64_t key, uint32_t value)
{
    if (map->count >= map->capacity / 2 && grow(map) != 0)
        return -ENOMEM;
    struct intmap_cell *cell = cell_for(map, key);
    map->count += cell->generation != map->generation;
    *cell = (struct intmap_cell){key, value, map->generation};
    return 0;
}

void intmap_clear(struct intmap *map)
{
    map->count = 0;
    if (++map->generation == 0)
        intmap_free(map);
}

void intmap_free(struct intmap *map)
{
    free(map->cells);
    *map = (struct intmap){0};
}
