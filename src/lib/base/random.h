/* The SplitMix64 random number generator. A seed gives the same numbers on every machine. C does
 * not define the order in which arguments are evaluated, so draw only one number in each
 * statement. */
#ifndef FSLAB_LIB_BASE_RANDOM_H
#define FSLAB_LIB_BASE_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

struct random {
    uint64_t state; /* starts as the seed */
};

static inline uint64_t random_next(struct random *random)
{
    uint64_t mixed = random->state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ mixed >> 31;
}

/* Returns a number from 0 to `limit` - 1, or 0 if `limit` is 0. */
static inline uint32_t random_below(struct random *random, uint32_t limit)
{
    return (uint32_t)((random_next(random) >> 32) * limit >> 32);
}

static inline uint32_t random_between(struct random *random, uint32_t low, uint32_t high)
{
    return low + random_below(random, high - low + 1);
}

static inline bool random_percent(struct random *random, uint32_t chance)
{
    return random_below(random, 100) < chance;
}

#endif
