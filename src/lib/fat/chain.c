#include "lib/fat/chain.h"

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/nodes.h"
#include "lib/fat/table.h"

uint64_t chain_blocks_needed(const struct fat *fs, uint64_t size)
{
    return max_u64(fs->dialect->min_blocks,
                   fs->dialect->header_blocks + divide_up(size, fs->geometry.block_bytes));
}

static int list_first_blocks(struct fat *fs, node_id id, uint32_t blocks)
{
    struct fat_node *node = fat_node(fs, id);
    if (node_need_lists(fs, id) != 0 || ARRAY_RESERVE(&node->lists->chain, blocks) != 0)
        return -ENOMEM;
    while (node->lists->chain.count < blocks) {
        const size_t count = node->lists->chain.count;
        const uint32_t block =
            count == 0 ? node->first : fs->links[node->lists->chain.items[count - 1]];
        if (count > 0 && !fat_is_link(fs, block))
            return -ERR_DAMAGED;
        node->lists->chain.items[node->lists->chain.count++] = block;
    }
    return 0;
}

int chain_list(struct fat *fs, node_id id)
{
    return list_first_blocks(fs, id, fat_node(fs, id)->blocks);
}

int chain_locate(struct fat *fs, node_id id, uint32_t index, uint32_t at, uint64_t *offset)
{
    /* List only the blocks that are needed: on a damaged image, many small files may point into one
     * long chain. */
    const struct fat_node *node = fat_node(fs, id);
    const uint64_t needed = node->is_directory
                                ? node->blocks
                                : max_u64(chain_blocks_needed(fs, node->size), index + UINT64_C(1));
    const int status = index < node->blocks
                           ? list_first_blocks(fs, id, (uint32_t)min_u64(needed, node->blocks))
                           : -ERR_DAMAGED;
    *offset =
        status == 0 ? fat_block_offset(fs, fat_node(fs, id)->lists->chain.items[index]) + at : 0;
    return status;
}

static int grow(struct fat *fs, node_id id, uint32_t blocks)
{
    struct fat_node *node = fat_node(fs, id);
    int status = ARRAY_RESERVE(&node->lists->chain, blocks);
    while (status == 0 && node->blocks < blocks) {
        uint32_t block;
        status = table_allocate(fs, id, &block);
        if (status != 0)
            break;
        if (node->blocks == 0)
            node->first = block;
        else
            status = table_set(fs, node->lists->chain.items[node->blocks - 1], block);
        node->lists->chain.items[node->blocks++] = block;
        node->lists->chain.count = node->blocks;
    }
    return status;
}

static int shrink(struct fat *fs, node_id id, uint32_t blocks)
{
    struct fat_node *node = fat_node(fs, id);
    int status = blocks > 0 ? table_set(fs, node->lists->chain.items[blocks - 1], LINK_END) : 0;
    for (uint32_t index = blocks; status == 0 && index < node->blocks; index++)
        status = table_set(fs, node->lists->chain.items[index], LINK_FREE);
    if (blocks == 0)
        node->first = fs->dialect->no_first_block;
    node->lists->chain.count = node->blocks = blocks;
    node->shared_blocks = 0;
    return status;
}

int chain_set_length(struct fat *fs, node_id id, uint64_t blocks)
{
    const uint32_t current = fat_node(fs, id)->blocks;
    if (blocks == current)
        return 0;
    if (blocks > (uint64_t)current + fs->free_blocks)
        return -ERR_NO_BLOCKS;
    int status = node_begin_change(fs, id);
    if (status == 0)
        status = chain_list(fs, id);
    if (status != 0)
        return status;
    return blocks > current ? grow(fs, id, (uint32_t)blocks) : shrink(fs, id, (uint32_t)blocks);
}

int chain_drop_block(struct fat *fs, node_id id, uint32_t index)
{
    int status = node_begin_change(fs, id);
    if (status == 0)
        status = chain_list(fs, id);
    if (status != 0)
        return status;
    struct fat_node *node = fat_node(fs, id);
    uint32_t *dropped = &node->lists->chain.items[index];
    status = table_set(fs, dropped[-1], fs->links[*dropped]);
    if (status == 0)
        status = table_set(fs, *dropped, LINK_FREE);
    node->lists->chain.count = --node->blocks;
    memmove(dropped, dropped + 1, (node->blocks - index) * sizeof *dropped);
    return status;
}
