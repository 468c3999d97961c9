/* Stage 2 of a repair. After this stage, each inode is all zeros, or a directory without blocks, or
 * a file within blocks 1 to 127. A file may still have size 0: stage 3 gives it a block. */
#include "cmput379/format/repair.h"

/* Returns true if these blocks are all lost: marked in use, but not part of any file. */
static bool blocks_are_lost(const struct repair *repair, unsigned first, unsigned count)
{
    const struct superblock claimed = blocks_owned_by_files(&repair->super);
    for (unsigned block = first; block < first + count; block++) {
        if (block < 1 || block > LAST_BLOCK || !block_is_marked(&repair->super, block) ||
            block_is_marked(&claimed, block))
            return false;
    }
    return count > 0;
}

/* Returns the number of consecutive lost blocks that start at `first`. */
static unsigned count_lost_blocks(const struct repair *repair, unsigned first)
{
    unsigned count = 0;
    while (blocks_are_lost(repair, first + count, 1))
        count++;
    return count;
}

/* Returns the first block of a run of exactly `size` lost blocks, or 0 if there is no such run. */
static unsigned find_lost_run(const struct repair *repair, unsigned size)
{
    for (unsigned block = 1; block < BLOCK_COUNT; block++) {
        const unsigned count = count_lost_blocks(repair, block);
        if (count > 0 && count == size)
            return block;
        block += count;
    }
    return 0;
}

static void clear_inode(struct repair *repair, unsigned index)
{
    memset(repair->super.inodes[index], 0, INODE_BYTES);
}

static void make_directory(struct repair *repair, unsigned index)
{
    const uint8_t parent = inode_get(&repair->super, index).parent;
    inode_put(&repair->super, index,
              (struct inode){.used = true, .is_directory = true, .parent = parent});
}

/* Repairs an inode that is marked free but is not all zeros. */
static void repair_free_inode(struct repair *repair, unsigned index, struct inode inode)
{
    const bool named = inode_name(&repair->super, index).text[0] != '\0';
    if (named && inode.is_directory && inode_count_children(&repair->super, index) > 0) {
        make_directory(repair, index);
        repair_report(repair, index, CHANGE_DIRECTORY_RESTORED);
    } else if (blocks_are_lost(repair, inode.start, inode.size)) {
        inode.used = true;
        inode.is_directory = false;
        inode_put(&repair->super, index, inode);
        repair_report(repair, index, CHANGE_FILE_RESTORED);
    } else if (inode_may_have_been_used(&repair->super, index)) {
        repair_report(repair, index, CHANGE_FREE_INODE_MAYBE_USED);
        clear_inode(repair, index);
    } else {
        repair_report(repair, index, CHANGE_FREE_INODE_CLEARED);
        clear_inode(repair, index);
    }
}

/* Repairs a directory whose size or start block is not 0. */
static void repair_directory(struct repair *repair, unsigned index, struct inode inode)
{
    if (inode_count_children(&repair->super, index) == 0 &&
        blocks_are_lost(repair, inode.start, inode.size)) {
        inode.is_directory = false;
        inode_put(&repair->super, index, inode);
        repair_report(repair, index, CHANGE_MADE_FILE);
    } else {
        const bool may_be_a_file =
            inode.size != 0 && inode.start != 0 && inode_count_children(&repair->super, index) == 0;
        make_directory(repair, index);
        if (may_be_a_file)
            repair_report(repair, index, CHANGE_DIRECTORY_MAYBE_FILE);
        else
            repair_report(repair, index, CHANGE_DIRECTORY_ZEROED);
    }
}

/* Repairs a file whose size and start block cover no data block. */
static void repair_file_without_blocks(struct repair *repair, unsigned index, struct inode inode)
{
    const bool named = !all_zero(repair->super.inodes[index], NAME_BYTES);
    const unsigned size = inode.size > 0 ? inode.size : count_lost_blocks(repair, inode.start);
    const unsigned start = inode.size > 0 ? find_lost_run(repair, size) : inode.start;
    if (named && inode_count_children(&repair->super, index) > 0) {
        make_directory(repair, index);
        repair_report(repair, index, CHANGE_MADE_DIRECTORY);
    } else if (size > 0 && start > 0) {
        inode.size = (uint8_t)size;
        inode.start = (uint8_t)start;
        inode_put(&repair->super, index, inode);
        repair_report(repair, index, CHANGE_GIVEN_LOST_BLOCKS, block_span(start, size).text);
    } else if (!named) {
        if (inode.size != 0 && inode.start != 0)
            repair_report(repair, index, CHANGE_UNNAMED_MAYBE_FILE);
        else
            repair_report(repair, index, CHANGE_UNNAMED_CLEARED);
        clear_inode(repair, index);
    } else if (inode.size > 0) {
        repair_report(repair, index, CHANGE_BLOCKS_NOT_FOUND);
        clear_inode(repair, index);
    }
}

static void repair_file(struct repair *repair, unsigned index, struct inode inode)
{
    const struct extent blocks = inode_extent(inode);
    if (blocks.first == blocks.end) {
        repair_file_without_blocks(repair, index, inode);
    } else if (blocks.end - blocks.first < inode.size) {
        repair_report(repair, index, CHANGE_FILE_SHORTENED, inode.size,
                      block_span(blocks.first, blocks.end - blocks.first).text);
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
            repair_file(repair, index, inode);
        else if (inode.used && (inode.size != 0 || inode.start != 0))
            repair_directory(repair, index, inode);
        else if (!inode.used && !all_zero(repair->super.inodes[index], INODE_BYTES))
            repair_free_inode(repair, index, inode);
    }
}
