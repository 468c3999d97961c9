/* Follows chains, and chooses the blocks that extend them. */
#include "student.h"

bool is_data_block(unsigned block)
{
    return block != 0 && block != EOC;
}

/* Open: a link is followed wherever it leads. */
unsigned next_block(unsigned block)
{
    if (block >= LINKS_PER_BLOCK && bug("chain-ends-at-second-fat-block"))
        return EOC;
    return volume.fat[block];
}

size_t disk_block(unsigned block)
{
    return (size_t)volume.super.data_start + block - bug("data-one-block-early");
}

unsigned count_free_blocks(unsigned from, unsigned to)
{
    unsigned count = 0;
    for (unsigned block = from; block < to; block++)
        count += volume.fat[block] == 0;
    return count;
}

static unsigned first_fit(unsigned from, unsigned end)
{
    for (unsigned block = from; block < end; block++) {
        if (volume.fat[block] == 0)
            return block;
    }
    return EOC;
}

/* The start of the shortest run of free blocks. */
static unsigned best_fit(unsigned end)
{
    unsigned best = EOC, best_length = end, start = first_fit(1, end);
    while (start != EOC) {
        unsigned length = 1;
        while (start + length < end && volume.fat[start + length] == 0)
            length++;
        if (length < best_length) {
            best = start;
            best_length = length;
        }
        start = first_fit(start + length, end);
    }
    return best;
}

static unsigned choose_block(unsigned tail)
{
    unsigned from = 1, end = volume.super.data_count;
    if (end > 0 && bug("full-disk-misses-last-block"))
        end--;
    if (bug("full-disk-one-block-too-many"))
        end++;
    if (bug("write-best-fit"))
        return best_fit(end);
    if (bug("write-next-fit"))
        from = volume.last_allocated + 1;
    if (tail != EOC && (bug("write-prefers-higher-block") || bug("write-never-lower-block")))
        from = tail + 1;
    const unsigned block = first_fit(from, end);
    return block != EOC || bug("write-never-lower-block") ? block : first_fit(1, end);
}

unsigned extend_chain(struct entry *file, unsigned tail)
{
    const unsigned block = choose_block(tail);
    if (block == EOC)
        return EOC;
    volume.fat[block] = EOC;
    volume.last_allocated = block;
    if (tail == EOC)
        file->first = (uint16_t)block;
    else if (bug("write-link-within-fat-block"))
        volume.fat[tail] = (uint16_t)(block % LINKS_PER_BLOCK);
    else
        volume.fat[tail] = (uint16_t)block;
    return block;
}
