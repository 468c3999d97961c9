/* Stage 3 of a repair. After this stage, each file has at least one block, no two files share a
 * block, and the free-space list marks exactly the superblock and the files' blocks.
 *
 * A shared block goes to the file whose inode is least likely to be damaged. The other files get a
 * copy of the block, if the disk has room. A file is moved only when that is necessary. */
#include <stdlib.h>

#include "cmput379/format/repair.h"

/* The blocks that one file will have after the repair. */
struct plan {
    unsigned index; /* of the inode */
    unsigned doubt; /* higher if the inode is more likely to be damaged */
    unsigned size;
    uint8_t sources[BLOCK_COUNT]; /* the old block to copy each block from, or 0 for zeros */
    bool in_place;                /* the file does not have to move */
};

struct plans {
    struct plan items[INODE_COUNT];
    unsigned count;
};

static struct place place_of_blocks(struct extent blocks)
{
    return (struct place){.first_block = blocks.first, .block_count = blocks.end - blocks.first};
}

/* Creates a file for each run of blocks that is marked in use, holds data and is not part of any
 * file. If the free-space list is all zeros, it was probably erased, so any block with data counts.
 */
static void recover_lost_data(struct repair *repair)
{
    const struct superblock claimed = blocks_owned_by_files(&repair->super);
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
            repair_report(repair, index, CHANGE_DATA_RECOVERED, span.text);
        else
            report_change(repair->changes, place_of_blocks(run), CHANGE_NO_FREE_INODE, span.text);
    }
}

static unsigned measure_doubt(const struct repair *repair, unsigned index)
{
    const struct extent own = inode_extent(inode_get(&repair->super, index));
    unsigned doubt = repair_is_suspect(repair, index);
    for (unsigned block = own.first; block < own.end; block++)
        doubt += !block_is_marked(&repair->super, block);
    for (unsigned other = 0; other < INODE_COUNT; other++) {
        const struct extent theirs = inode_extent(inode_get(&repair->super, other));
        doubt += other != index && extents_overlap(own, theirs);
    }
    /* A flipped bit usually makes a size larger, so the smaller file wins a tie. */
    return doubt * BLOCK_COUNT + (own.end - own.first);
}

static int compare_by_doubt(const void *one, const void *other)
{
    const struct plan *a = one;
    const struct plan *b = other;
    if (a->doubt != b->doubt)
        return a->doubt < b->doubt ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

/* Makes a plan for each file, starting with the least doubtful. A file gets those of its blocks
 * that no earlier file took. Returns the number of blocks that are still free. */
static unsigned make_plans(const struct repair *repair, struct plans *plans)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        if (is_file(inode_get(&repair->super, index)))
            plans->items[plans->count++] =
                (struct plan){.index = index, .doubt = measure_doubt(repair, index)};
    }
    qsort(plans->items, plans->count, sizeof *plans->items, compare_by_doubt);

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

/* Gives a file the blocks that its plan lacks, if `*room` free blocks are enough for them. */
static void complete_plan(struct repair *repair, struct plan *plan, unsigned *room)
{
    const struct inode file = inode_get(&repair->super, plan->index);
    const unsigned size = file.size > 0 ? file.size : 1;
    if (size - plan->size <= *room) {
        if (file.size > 0)
            repair_report(repair, plan->index, CHANGE_SHARED_BLOCKS_COPIED);
        else
            repair_report(repair, plan->index, CHANGE_GIVEN_ZERO_BLOCK);
        *room -= size - plan->size;
        for (plan->size = 0; plan->size < size; plan->size++)
            plan->sources[plan->size] = (uint8_t)(file.size > 0 ? file.start + plan->size : 0);
    } else if (plan->size > 0) {
        repair_report(repair, plan->index, CHANGE_SHARED_BLOCKS_LOST, plan->size, size);
        plan->in_place = plan->sources[plan->size - 1] - plan->sources[0] == (int)plan->size - 1;
    } else {
        repair_report(repair, plan->index, CHANGE_NO_ROOM_FOR_FILE);
        memset(repair->super.inodes[plan->index], 0, INODE_BYTES);
    }
}

/* Chooses each file's start block, and marks the file's blocks in `layout`. With `pack`, every file
 * may move. Returns false if there are not enough consecutive free blocks for some file. */
static bool choose_starts(const struct plans *plans, bool pack, struct superblock *layout,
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

static void apply_plans(struct repair *repair, const struct plans *plans,
                        const uint8_t starts[INODE_COUNT])
{
    const struct superblock claimed = blocks_owned_by_files(&repair->super);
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
                memcpy(repair->result[starts[i] + n], repair->original[plan->sources[n]],
                       BLOCK_BYTES);
            else
                memset(repair->result[starts[i] + n], 0, BLOCK_BYTES);
        }
        struct inode file = inode_get(&repair->super, plan->index);
        file.start = starts[i];
        file.size = (uint8_t)plan->size;
        inode_put(&repair->super, plan->index, file);
    }
}

/* `run` was marked free. Returns true if it holds the end of a file but not the start, and the
 * file's last block is zeros. Then either the free-space list or the file's size could be wrong. */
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

static void report_marks(const struct repair *repair, struct extent run, bool in_use)
{
    const struct place place = place_of_blocks(run);
    const struct span span = block_span(place.first_block, place.block_count);
    if (!in_use)
        report_change(repair->changes, place, CHANGE_MARKED_FREE, span.text);
    else if (size_may_be_wrong(repair, run))
        report_change(repair->changes, place, CHANGE_MARKED_IN_USE_MAYBE_SIZE, span.text);
    else
        report_change(repair->changes, place, CHANGE_MARKED_IN_USE, span.text);
}

static void replace_free_list(struct repair *repair, const struct superblock *layout)
{
    for (unsigned block = 0, end; block < BLOCK_COUNT; block = end) {
        const bool was = block_is_marked(&repair->super, block);
        const bool now = block_is_marked(layout, block);
        for (end = block + 1; end < BLOCK_COUNT && block_is_marked(&repair->super, end) == was &&
                              block_is_marked(layout, end) == now;)
            end++;
        if (now != was)
            report_marks(repair, (struct extent){block, end}, now);
    }
    memcpy(repair->super.free_list, layout->free_list, FREE_LIST_BYTES);
}

void repair_blocks(struct repair *repair)
{
    recover_lost_data(repair);
    struct plans plans = {.count = 0};
    unsigned room = make_plans(repair, &plans);
    for (unsigned i = 0; i < plans.count; i++) {
        if (!plans.items[i].in_place)
            complete_plan(repair, &plans.items[i], &room);
    }

    struct superblock layout;
    uint8_t starts[INODE_COUNT] = {0};
    if (!choose_starts(&plans, false, &layout, starts)) {
        report_change(repair->changes, (struct place){0}, CHANGE_FILES_PACKED);
        choose_starts(&plans, true, &layout, starts);
    }
    apply_plans(repair, &plans, starts);
    blocks_mark(&layout, (struct extent){0, 1}, true);
    replace_free_list(repair, &layout);
}
