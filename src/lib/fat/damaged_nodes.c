#include "lib/fat/damaged_nodes.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/check.h"
#include "lib/volume/damaged_nodes.h"

static bool block_is_cut_off(const struct fat *fs, uint32_t block)
{
    return fat_block_offset(fs, block) + fs->geometry.block_bytes > disk_size(fs->volume.disk);
}

bool fat_directory_is_cut_off(const struct fat *fs, node_id id)
{
    const struct node_lists *lists = fat_node(fs, id)->lists;
    if (!fat_has_directories(fs))
        return disk_size(fs->volume.disk) < fs->geometry.data_offset;
    for (size_t index = 0; index < lists->chain.count; index++) {
        if (block_is_cut_off(fs, lists->chain.items[index]))
            return true;
    }
    return false;
}

static int find_lost_data(struct fat *fs, bool *found)
{
    const uint32_t block_bytes = fs->geometry.block_bytes;
    uint8_t *bytes = malloc(block_bytes);
    int status = bytes != NULL ? 0 : -ENOMEM;
    for (uint32_t block = fs->geometry.first_block;
         status == 0 && !*found && block < fs->geometry.block_count; block++) {
        if (!fat_is_lost(fs, block))
            continue;
        status = disk_read(fs->volume.disk, fat_block_offset(fs, block), bytes, block_bytes);
        *found = status == 0 && (block_is_cut_off(fs, block) || !all_zero(bytes, block_bytes));
    }
    free(bytes);
    return status;
}

static bool file_is_damaged(const struct fat *fs, const struct fat_node *file, bool has_lost_data)
{
    const uint64_t needed = chain_blocks_needed(fs, file->size);
    const uint32_t owned = file->blocks - file->shared_blocks;
    if (!file->damaged)
        return false;
    if (file->unreadable > 0 || owned < needed)
        return true;
    /* If the chain is too long, the stored size may be too small. */
    if (owned - needed > fs->dialect->max_spare_blocks)
        return true;
    /* If the chain ends badly and some data is lost, a wrong link may have skipped the real
     * blocks. */
    return has_lost_data && (file->ending != ENDS_AT_END_MARK || file->shared_blocks > 0);
}

/* If a file's chain has exactly the right length but runs into another node's blocks, those blocks
 * may really belong to the file. Returns that other node, or NO_NODE. */
static node_id doubtful_owner(const struct fat *fs, const struct fat_node *file)
{
    if (file->is_directory || file->shared_blocks == 0 || file->ending != ENDS_AT_END_MARK ||
        file->blocks != chain_blocks_needed(fs, file->size))
        return NO_NODE;
    uint32_t block = file->first;
    for (uint32_t index = 0; index < file->blocks - file->shared_blocks; index++)
        block = fs->links[block];
    return fat_is_link(fs, block) ? fat_owner(fs, block) : NO_NODE;
}

static bool directory_is_damaged(const struct fat *fs, node_id id, bool has_lost_data)
{
    const struct fat_node *directory = fat_node(fs, id);
    return fat_directory_is_cut_off(fs, id) ||
           (directory->damaged && (has_lost_data || directory->blocks == 0));
}

static int list_damaged_nodes(const struct fat *fs, struct damaged_nodes *damaged)
{
    bool *in_doubt = calloc(fs->nodes.count, sizeof *in_doubt);
    if (in_doubt == NULL)
        return -ENOMEM;
    for (node_id id = 0; id < fs->nodes.count; id++) {
        const node_id owner = doubtful_owner(fs, fat_node(fs, id));
        if (owner != NO_NODE && !fat_node(fs, owner)->is_directory)
            in_doubt[owner] = true;
    }
    int status = 0;
    for (node_id id = 0; status == 0 && id < fs->nodes.count; id++) {
        const struct fat_node *node = fat_node(fs, id);
        if (node->is_directory ? directory_is_damaged(fs, id, damaged->has_lost_data)
                               : in_doubt[id] || file_is_damaged(fs, node, damaged->has_lost_data))
            status = ARRAY_PUSH(&damaged->nodes, id);
    }
    free(in_doubt);
    return status;
}

int fat_find_damaged_nodes(struct volume *volume, struct damaged_nodes *damaged)
{
    struct fat *fs = as_fat(volume);
    if (report_count(&fs->findings, SEVERITY_LEAK) == 0)
        return 0;
    const int status = find_lost_data(fs, &damaged->has_lost_data);
    return status == 0 ? list_damaged_nodes(fs, damaged) : status;
}
