/* Gives each damaged node a valid chain that it does not share. Blocks that are removed from a
 * chain stay marked in use, so that a later round finds them as lost blocks and saves their data.
 */
#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/directory.h"
#include "lib/fat/nodes.h"
#include "lib/fat/repair.h"
#include "lib/fat/repair_common.h"
#include "lib/fat/table.h"

/* Lists the blocks that the node owns in its `chain`. If the last block is marked free, marks it in
 * use, so that it is not allocated to another node. */
static int list_own_blocks(struct fat_repair *repair, node_id id)
{
    struct fat *fs = repair->fs;
    struct fat_node *node = fat_node(fs, id);
    const uint32_t own = node->blocks - node->shared_blocks;
    int status = node_begin_change(fs, id);
    for (uint32_t block = node->first; status == 0 && node->lists->chain.count < own;
         block = fs->links[block])
        status = ARRAY_PUSH(&node->lists->chain, block);
    for (uint32_t index = 0; status == 0 && index < own; index++) {
        if (fs->links[node->lists->chain.items[index]] == LINK_FREE)
            status = table_set(fs, node->lists->chain.items[index], LINK_END);
    }
    return status;
}

/* Copies the blocks that the file shares with another node, if there is room for all that it needs.
 * Adds the copies to `chain`. The old links in the FAT stay, because other nodes may still use
 * them. */
static int copy_shared_blocks(struct fat_repair *repair, node_id id)
{
    struct fat *fs = repair->fs;
    struct fat_node *node = fat_node(fs, id);
    const size_t own = node->lists->chain.count;
    const uint64_t wanted = min_u64(node->blocks, chain_blocks_needed(fs, node->size));
    if (node->shared_blocks == 0 || wanted <= own || wanted - own > fs->free_blocks)
        return 0;
    fat_report_change(repair, id, CHANGE_SHARED_BLOCKS_COPIED);
    int status = ARRAY_RESERVE(&node->lists->chain, (size_t)wanted);
    uint32_t source = own > 0 ? fs->links[node->lists->chain.items[own - 1]] : node->first;
    for (; status == 0 && node->lists->chain.count < wanted; source = fs->links[source]) {
        uint32_t *copy = &node->lists->chain.items[node->lists->chain.count++];
        status = table_allocate(fs, id, copy);
        if (status == 0)
            status = disk_copy(fs->volume.disk, fat_block_offset(fs, *copy),
                               fat_block_offset(fs, source), fs->geometry.block_bytes);
    }
    return status;
}

/* Links the first `count` blocks of the node's `chain` in the FAT, and ends the chain there. */
static int relink(struct fat *fs, node_id id, uint32_t count)
{
    struct fat_node *node = fat_node(fs, id);
    const uint32_t *chain = node->lists->chain.items;
    int status = 0;
    for (uint32_t index = 0; status == 0 && index < count; index++)
        status = table_set(fs, chain[index], index + 1 < count ? chain[index + 1] : LINK_END);
    /* If the file does not need a block that was marked free, that block becomes free again. */
    for (size_t index = count; status == 0 && index < node->lists->chain.count; index++)
        status = fs->marks[chain[index]] & WAS_FREE ? table_set(fs, chain[index], LINK_FREE) : 0;
    node->first = count > 0 ? chain[0] : fs->dialect->no_first_block;
    node->lists->chain.count = node->blocks = count;
    node->shared_blocks = node->unreadable = 0;
    return status;
}

static int repair_file(struct fat_repair *repair, node_id id)
{
    struct fat *fs = repair->fs;
    struct fat_node *node = fat_node(fs, id);
    const uint64_t needed = chain_blocks_needed(fs, node->size);
    const bool is_valid = node->ending == ENDS_AT_END_MARK && node->shared_blocks == 0 &&
                          node->blocks >= needed &&
                          node->blocks - needed <= fs->dialect->max_spare_blocks;
    if (is_valid || (node->size == 0 && node->blocks == 0 && node->ending == ENDS_AT_END_MARK))
        return 0;

    const uint32_t count = (uint32_t)min_u64(node->lists->chain.count, needed);
    const uint64_t room =
        (uint64_t)(count - min_u64(count, fs->dialect->header_blocks)) * fs->geometry.block_bytes;
    const bool was_copied = count > node->blocks - node->shared_blocks;
    if (node->size > room) {
        if (node->shared_blocks > 0 && !was_copied)
            fat_report_change(repair, id, CHANGE_SHARED_BLOCKS_LOST, node->size, room);
        else
            fat_report_change(repair, id, CHANGE_FILE_SHORTENED, node->size, room);
        node->size = (uint32_t)room;
    } else if (!was_copied && (count > 0 || !fat_has_directories(fs))) {
        if (node->lists->chain.count > needed)
            fat_report_change(repair, id, CHANGE_FILE_CHAIN_SHORTENED);
        else
            fat_report_change(repair, id, CHANGE_FILE_CHAIN_ENDED);
    }
    return relink(fs, id, count);
}

static int repair_directory(struct fat_repair *repair, node_id id)
{
    struct fat *fs = repair->fs;
    const struct fat_node *node = fat_node(fs, id);
    if (node->ending != ENDS_AT_END_MARK && node->blocks > 0) {
        fat_report_change(repair, id, CHANGE_DIRECTORY_CHAIN_ENDED,
                          node->lists->chain.items[node->blocks - 1]);
        repair->broken_directory = node->first;
    }
    return relink(fs, id, node->blocks);
}

/* In a format with directories, every entry needs a block, so a node without blocks is removed. Its
 * directory is marked to be rewritten, which frees the slot. */
static int remove_if_no_blocks(struct fat_repair *repair, node_id id)
{
    struct fat *fs = repair->fs;
    struct fat_node *node = fat_node(fs, id);
    if (node->blocks > 0 || !fat_has_directories(fs))
        return 0;
    fat_report_change(repair, id, CHANGE_REMOVED_NO_BLOCKS);
    const node_id directory = node->parent;
    uint32_t moved;
    node_detach(fs, id);
    node->live = false;
    const int status = node_begin_change(fs, directory);
    return status == 0 && fs->dialect->close_gap != NULL
               ? directory_close_gap(fs, directory, node->slot, &moved)
               : status;
}

static int repair_chain(struct fat_repair *repair, node_id id)
{
    return fat_node(repair->fs, id)->is_directory ? repair_directory(repair, id)
                                                  : repair_file(repair, id);
}

int repair_chains(struct fat_repair *repair)
{
    /* Each step is done for all nodes before the next begins. */
    static int (*const steps[])(struct fat_repair *, node_id) = {
        list_own_blocks, copy_shared_blocks, repair_chain, remove_if_no_blocks};
    int status = 0;
    for (size_t step = 0; step < COUNT_OF(steps); step++) {
        for (node_id id = 0; status == 0 && id < repair->fs->nodes.count; id++)
            status = fat_node(repair->fs, id)->damaged ? steps[step](repair, id) : 0;
    }
    return status;
}
