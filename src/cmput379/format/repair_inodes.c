/* Stage 2 of a repair. Afterwards each inode is all zeros, or a directory without blocks, or a
 * file inside blocks 1 to 127; a file of size 0 waits for the next stage to give it a block. */
#include "cmput379/format/repair.h"

/* Whether the free-space list holds these blocks for somebody, and no file claims them. */
static bool is_unclaimed(const struct repair *repair, unsigned first, unsigned count)
{
    const struct superblock claimed = blocks_claimed(&repair->super);
    for (unsigned block = first; block < first + count; block++) {
        if (block < 1 || block > LAST_BLOCK || !block_is_marked(&repair->super, block) ||
            block_is_marked(&claimed, block))
            return false;
    }
    return count > 0;
}

static unsigned unclaimed_from(const struct repair *repair, unsigned first)
{
    unsigned count = 0;
    while (is_unclaimed(repair, first + count, 1))
        count++;
    return count;
}

/* The start of a whole run of exactly `size` unclaimed blocks, or 0. */
static unsigned find_unclaimed_run(const struct repair *repair, unsigned size)
{
    for (unsigned block = 1; block < BLOCK_COUNT; block++) {
        const unsigned count = unclaimed_from(repair, block);
        if (count > 0 && count == size)
            return block;
        block += count;
    }
    return 0;
}

static void clear_inode(struct repair *repair, unsigned index, const struct rule *kind,
                        const char *reason)
{
    repair_tell(repair, kind, index, "%s", reason);
    memset(repair->super.inodes[index], 0, INODE_BYTES);
}

static void make_directory(struct repair *repair, unsigned index, const struct rule *kind,
                           const char *reason)
{
    const uint8_t parent = inode_get(&repair->super, index).parent;
    inode_put(&repair->super, index,
              (struct inode){.used = true, .is_directory = true, .parent = parent});
    repair_tell(repair, kind, index, "%s", reason);
}

static void settle_free_inode(struct repair *repair, unsigned index, struct inode inode)
{
    const bool named = inode_name(&repair->super, index).text[0] != '\0';
    if (named && inode.is_directory && inode_count_children(&repair->super, index) > 0) {
        make_directory(repair, index, &repair_guessed,
                       "in use again, since entries name it as their directory");
    } else if (is_unclaimed(repair, inode.start, inode.size)) {
        inode.used = true;
        inode.is_directory = false;
        inode_put(&repair->super, index, inode);
        repair_tell(repair, &repair_guessed, index, "in use again, since its blocks still are");
    } else if (inode_may_have_been_used(&repair->super, index)) {
        clear_inode(repair, index, &repair_guessed,
                    "cleared, since it is marked free, though it may have been in use");
    } else {
        clear_inode(repair, index, &repair_changed, "cleared, since it is free");
    }
}

static void settle_directory(struct repair *repair, unsigned index, struct inode inode)
{
    if (inode_count_children(&repair->super, index) == 0 &&
        is_unclaimed(repair, inode.start, inode.size)) {
        inode.is_directory = false;
        inode_put(&repair->super, index, inode);
        repair_tell(repair, &repair_guessed, index, "a file, since it has blocks and no entries");
    } else {
        const bool may_be_a_file =
            inode.size != 0 && inode.start != 0 && inode_count_children(&repair->super, index) == 0;
        make_directory(repair, index, repair_kind(may_be_a_file),
                       "size and start block set to 0, as for any directory");
    }
}

/* For a file whose size and start block name no block at all. */
static void settle_blockless_file(struct repair *repair, unsigned index, struct inode inode)
{
    const bool named = !all_zero(repair->super.inodes[index], NAME_BYTES);
    const unsigned size = inode.size > 0 ? inode.size : unclaimed_from(repair, inode.start);
    const unsigned start = inode.size > 0 ? find_unclaimed_run(repair, size) : inode.start;
    if (named && inode_count_children(&repair->super, index) > 0) {
        make_directory(repair, index, &repair_guessed,
                       "a directory, since it has entries and no blocks");
    } else if (size > 0 && start > 0) {
        inode.size = (uint8_t)size;
        inode.start = (uint8_t)start;
        inode_put(&repair->super, index, inode);
        repair_tell(repair, &repair_guessed, index, "given %s, in use but held by no file",
                    block_span(start, size).text);
    } else if (!named) {
        clear_inode(repair, index, repair_kind(inode.size != 0 && inode.start != 0),
                    "cleared, since it has no name and no blocks");
    } else if (inode.size > 0) {
        clear_inode(repair, index, &repair_lost, "removed, since its blocks cannot be found");
    }
}

static void settle_file(struct repair *repair, unsigned index, struct inode inode)
{
    const struct extent blocks = inode_extent(inode);
    if (blocks.first == blocks.end) {
        settle_blockless_file(repair, index, inode);
    } else if (blocks.end - blocks.first < inode.size) {
        repair_tell(repair, &repair_lost, index, "cut from %u blocks to %s, which the disk has",
                    inode.size, block_span(blocks.first, blocks.end - blocks.first).text);
        inode.start = (uint8_t)blocks.first;
        inode.size = (uint8_t)(blocks.end - blocks.first);
        inode_put(&repair->super, index, inode);
    }
}

void repair_inodes(struct repair *repair)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct inode inode = inode_get(&repair->super, index);
        if (is_file(inode))
            settle_file(repair, index, inode);
        else if (inode.used && (inode.size != 0 || inode.start != 0))
            settle_directory(repair, index, inode);
        else if (!inode.used && !all_zero(repair->super.inodes[index], INODE_BYTES))
            settle_free_inode(repair, index, inode);
    }
}
