#include "lib/base/array.h"

#include <stdint.h>
#include <stdlib.h>

enum { FIRST_CAPACITY = 16 };

void *array_grow(void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    if (wanted > SIZE_MAX / 2 / item_size)
        return items;
    size_t grown = *capacity > 0 ? *capacity : FIRST_CAPACITY;
    while (grown < wanted)
        grown *= 2;
    void *moved = realloc(items, grown * item_size);
    if (moved == NULL)
        return items;
    *capacity = grown;
    return moved;
}
