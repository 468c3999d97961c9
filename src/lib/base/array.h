/* A growable array is any struct with the three fields `items`, `count` and `capacity`. A zeroed
 * struct is an empty array. Release it with free(items). */
#ifndef FSLAB_LIB_BASE_ARRAY_H
#define FSLAB_LIB_BASE_ARRAY_H

#include <errno.h>
#include <stddef.h>

#define ARRAY(type)      \
    struct {             \
        type *items;     \
        size_t count;    \
        size_t capacity; \
    }

#define COUNT_OF(fixed) (sizeof(fixed) / sizeof((fixed)[0]))

/* Reallocates `items` to hold at least `wanted` items, and returns the new pointer. If memory runs
 * out, returns the old pointer and leaves `*capacity` unchanged. */
void *array_grow(void *items, size_t *capacity, size_t wanted, size_t item_size);

/* These macros return 0, or -ENOMEM. They evaluate `array` and `wanted` more than once. */
#define ARRAY_RESERVE(array, wanted)                                                          \
    ((wanted) <= (array)->capacity ||                                                         \
             ((array)->items =                                                                \
                  array_grow((array)->items, &(array)->capacity, (wanted), ITEM_SIZE(array)), \
              (wanted) <= (array)->capacity)                                                  \
         ? 0                                                                                  \
         : -ENOMEM)

#define ARRAY_PUSH(array, item)                    \
    (ARRAY_RESERVE(array, (array)->count + 1) != 0 \
         ? -ENOMEM                                 \
         : ((array)->items[(array)->count++] = (item), 0))

#define ITEM_SIZE(array) (sizeof *(array)->items)

#endif
