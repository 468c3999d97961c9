#include "lib/base/spelling.h"

#include <string.h>

#include "lib/base/bytes.h"

/* Returns how many edits turn one word into the other. An edit inserts, deletes or changes a
 * letter, or swaps two neighbouring letters. Only the first 48 letters count. */
static size_t edit_distance(const char *one, const char *other)
{
    enum { LETTERS = 48 };
    const size_t rows = strnlen(one, LETTERS);
    const size_t columns = strnlen(other, LETTERS);
    size_t cost[LETTERS + 1][LETTERS + 1] = {{0}};
    for (size_t r = 0; r <= rows; r++) {
        for (size_t c = 0; c <= columns; c++) {
            uint64_t least = r + c;
            if (r > 0 && c > 0)
                least = min_u64(min_u64(cost[r - 1][c], cost[r][c - 1]) + 1,
                                cost[r - 1][c - 1] + ((one[r - 1] | 0x20) != other[c - 1]));
            if (r > 1 && c > 1 && one[r - 1] == other[c - 2] && one[r - 2] == other[c - 1])
                least = min_u64(least, cost[r - 2][c - 2] + 1);
            cost[r][c] = (size_t)least;
        }
    }
    return cost[rows][columns];
}

const char *nearer_word(const char *typed, const char *best, const char *candidate)
{
    return best == NULL || edit_distance(typed, candidate) < edit_distance(typed, best) ? candidate
                                                                                        : best;
}
