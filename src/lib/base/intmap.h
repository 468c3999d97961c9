/* A hash table from 64-bit keys to 32-bit values. A zeroed struct is an empty table. Clearing it
 * takes constant time, because a transaction clears its table after every command. */
#ifndef FSLAB_LIB_BASE_INTMAP_H
#define FSLAB_LIB_BASE_INTMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct intmap {
    struct intmap_cell *cells;
    size_t capacity; /* 0 or a power of two */
    size_t count;
    uint32_t generation; /* cells of any other generation are empty */
};

/* Returns whether the table contains the key. */
bool intmap_get(const struct intmap *map, uint64_t key, uint32_t *value);
int intmap_put(struct intmap *map, uint64_t key, uint32_t value);
void intmap_clear(struct intmap *map);
void intmap_free(struct intmap *map);

#endif
