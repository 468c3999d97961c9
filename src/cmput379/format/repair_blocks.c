/* Stage 3 of a repair. Afterwards each file has at least one block, no two share one, and the
 * free-space list says exactly that.
 *
 * Each block goes to the most credible file that claims it. A file that lost some gets a copy of
 * them while the disk has room. Files move only if they must. */
#include <stdlib.h>

#include "cmput379/format/repair.h"

struct plan {
    unsigned index;
    unsigned doubt; /* the less, the more credible */
    unsigned size;
    uint8_t sources[BLOCK_COUNT]; /* the block that each is taken from; 0 for zeros */
    bool in_place;
};

struct plans {
    struct plan items[INODE_COUNT];
    unsigned count;
};

/* Unclaimed blocks that are marked in use were somebody's. If the list is blank, all may be. */
static void rescue_unclaimed_data(struct repair *repair)
{
    const struct superblock claimed = blocks_claimed(&repair->super);
    const bool list_is_blank = all_zero(repair->super.free_list, FREE_LIST_BYTES);
    for (unsigned block = 1; block < BLOCK_COUNT; block++) {
        struct extent run = {block, block};
        bool has_data = false;
        for (; run.end < BLOCK_COUNT && !block_is_marked(&claimed, run.end); run.end++) {
            if (!(list_is_blank ? repair->has_data[run.end]
                                : block_is_marked(&repair->super, run.end)))
                break;
            has_data |= repair->has_data[run.end];
        }
        block = run.end;
        if (!has_data)
            continue;
        const struct span span = block_span(run.first, run.end - run.first);
        const unsigned index = repair_add_file(repair, "rec", ROOT_INODE, run);
        if (index != NO_INODE)
            repair_tell(repair, &repair_guessed, index, "a new file for the data in %s", span.text);
        else
            report_add(repair->changes, &repair_lost,
                       (struct place){.first_block = run.first, .block_count = run.end - run.first},
                       "no inode is free for the data in %s", span.text);
    }
}

static unsigned measure_doubt(const struct repair *repair, unsigned index)
{
    const struct extent own = inode_extent(inode_get(&repair->super, index));
    unsigned doubt = repair->suspect[index];
    for (unsigned block = own.first; block < own.end; block++)
        doubt += !block_is_marked(&repair->super, block);
    for (unsigned other = 0; other < INODE_COUNT; other++) {
        const struct extent theirs = inode_extent(inode_get(&repair->super, other));
        doubt += other != index && extents_overlap(own, theirs);
    }
    /* A flip in a size more often makes it larger, so the smaller file wins a tie. */
    return doubt * BLOCK_COUNT + (own.end - own.first);
}

static int by_credibility(const void *one, const void *other)
{
    const struct plan *a = one;
    const struct plan *b = other;
    if (a->doubt != b->doubt)
        return a->doubt < b->doubt ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

/* Gives each file the blocks that no more credible one claims. Returns how many are left. */
static unsigned share_out(const struct repair *repair, struct plans *plans)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        if (is_file(inode_get(&repair->super, index)))
            plans->items[plans->count++] =
                (struct plan){.index = index, .doubt = measure_doubt(repair, index)};
    }
    qsort(plans->items, plans->count, sizeof *plans->items, by_credibility);

    struct superblock taken = {0};
    for (struct plan *plan = plans->items; plan < plans->items + plans->count; plan++) {
        const struct extent claim = inode_extent(inode_get(&repair->super, plan->index));
        for (unsigned block = claim.first; block < claim.end; block++) {
            if (!block_is_marked(&taken, block))
                plan->sources[plan->size++] = (uint8_t)block;
        }
        blocks_mark(&taken, claim, true);
        plan->in_place = plan->size > 0 && plan->size == claim.end - claim.first;
    }
    return blocks_count_free(&taken);
}

static void make_whole(struct repair *repair, struct plan *plan, unsigned *room)
{
    const struct inode file = inode_get(&repair->super, plan->index);
    const unsigned size = file.size > 0 ? file.size : 1;
    if (size - plan->size <= *room) {
        repair_tell(repair, &repair_guessed, plan->index, "%s",
                    file.size > 0 ? "given its own copy of the blocks that it shared"
                                  : "given one block of zeros, since a file cannot be empty");
        *room -= size - plan->size;
        for (plan->size = 0; plan->size < size; plan->size++)
            plan->sources[plan->size] = (uint8_t)(file.size > 0 ? file.start + plan->size : 0);
    } else if (plan->size > 0) {
        repair_tell(repair, &repair_lost, plan->index,
                    "keeps %u of its %u blocks; other files have the rest, and no copy fits",
                    plan->size, size);
        plan->in_place = plan->sources[plan->size - 1] - plan->sources[0] == (int)plan->size - 1;
    } else {
        repair_tell(repair, &repair_lost, plan->index,
                    "removed, since it has no block of its own and the disk is full");
        memset(repair->super.inodes[plan->index], 0, INODE_BYTES);
    }
}

/* Chooses each file's start block, and marks them in `layout`. False if a file finds no run. */
static bool lay_out(const struct plans *plans, bool pack, struct superblock *layout,
                    uint8_t starts[INODE_COUNT])
{
    *layout = (struct superblock){0};
    for (int moving = 0; moving <= 1; moving++) {
        for (unsigned i = 0; i < plans->count; i++) {
            const struct plan *plan = &plans->items[i];
            if (plan->size == 0 || (pack || !plan->in_place) != moving)
                continue;
            starts[i] = moving ? (uint8_t)blocks_find_free(layout, plan->size) : plan->sources[0];
            if (starts[i] == 0)
                return false;
            blocks_mark(layout, (struct extent){starts[i], starts[i] + plan->size}, true);
        }
    }
    return true;
}

static void carry_out(struct repair *repair, const struct plans *plans,
                      const uint8_t starts[INODE_COUNT])
{
    const struct superblock claimed = blocks_claimed(&repair->super);
    for (unsigned block = 1; block < BLOCK_COUNT; block++) {
        if (block_is_marked(&claimed, block))
            memset(repair->result[block], 0, BLOCK_BYTES);
    }
    for (unsigned i = 0; i < plans->count; i++) {
        const struct plan *plan = &plans->items[i];
        if (plan->size == 0)
            continue;
        for (unsigned n = 0; n < plan->size; n++) {
            if (plan->sources[n] != 0)
                memcpy(repair->result[starts[i] + n], repair->found[plan->sources[n]], BLOCK_BYTES);
            else
                memset(repair->result[starts[i] + n], 0, BLOCK_BYTES);
        }
        struct inode file = inode_get(&repair->super, plan->index);
        file.start = starts[i];
        file.size = (uint8_t)plan->size;
        inode_put(&repair->super, plan->index, file);
    }
}

/* Whether these blocks, which the list had as free, hold the end of a file but not its start. If
 * that end is zeros, nothing shows whether the list was wrong or the file's size. */
static bool size_may_be_wrong(const struct repair *repair, struct extent run)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct extent file = inode_extent(inode_get(&repair->super, index));
        if (file.first < run.first && run.first < file.end && file.end <= run.end &&
            !repair->has_data[file.end - 1])
            return true;
    }
    return false;
}

static void tell_of_marks(struct repair *repair, struct extent run, bool in_use)
{
    const char *doubt = !in_use ? ", though a file may have had zeros there"
                        : size_may_be_wrong(repair, run)
                            ? ", though the size of a file may be wrong instead"
                            : "";
    report_add(repair->changes, repair_kind(doubt[0] != '\0'),
               (struct place){.first_block = run.first, .block_count = run.end - run.first},
               "marked %s %s%s", block_span(run.first, run.end - run.first).text,
               in_use ? "in use" : "free", doubt);
}

static void adopt_list(struct repair *repair, const struct superblock *layout)
{
    for (unsigned block = 0, end; block < BLOCK_COUNT; block = end) {
        const bool was = block_is_marked(&repair->super, block);
        const bool now = block_is_marked(layout, block);
        for (end = block + 1; end < BLOCK_COUNT && block_is_marked(&repair->super, end) == was &&
                              block_is_marked(layout, end) == now;)
            end++;
        if (now != was)
            tell_of_marks(repair, (struct extent){block, end}, now);
    }
    memcpy(repair->super.free_list, layout->free_list, FREE_LIST_BYTES);
}

void repair_blocks(struct repair *repair)
{
    rescue_unclaimed_data(repair);
    struct plans plans = {.count = 0};
    unsigned room = share_out(repair, &plans);
    for (unsigned i = 0; i < plans.count; i++) {
        if (!plans.items[i].in_place)
            make_whole(repair, &plans.items[i], &room);
    }

    struct superblock layout;
    uint8_t starts[INODE_COUNT] = {0};
    if (!lay_out(&plans, false, &layout, starts)) {
        report_add(repair->changes, &repair_changed, (struct place){0},
                   "packed the files, to make room for the copies");
        lay_out(&plans, true, &layout, starts);
    }
    carry_out(repair, &plans, starts);
    blocks_mark(&layout, (struct extent){0, 1}, true);
    adopt_list(repair, &layout);
}
