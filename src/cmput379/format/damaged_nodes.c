/* Finds the files and directories of a damaged CMPUT 379 disk whose contents may be incomplete or
 * wrong. See lib/volume/damaged_nodes.h. */
#include "lib/volume/damaged_nodes.h"

#include "cmput379/format/cmput379.h"

/* Sets `*found` if a block that is marked in use may hold data but belongs to no file. Returns 0,
 * or a negative status. */
static int find_lost_data(struct volume *volume, bool *found)
{
    const struct superblock *super = &as_cmput379(volume)->super;
    const struct superblock claimed = blocks_owned_by_files(super);
    /* If the free-space list is all zeros, any block with data may have been in use. */
    const bool list_is_blank = all_zero(super->free_list, FREE_LIST_BYTES);
    for (unsigned block = 1; !*found && block < BLOCK_COUNT; block++) {
        uint8_t bytes[BLOCK_BYTES];
        const bool is_marked = block_is_marked(super, block);
        if (block_is_marked(&claimed, block) || !(is_marked || list_is_blank))
            continue;
        const int status = disk_read(volume->disk, block_offset(block), bytes, sizeof bytes);
        if (status != 0)
            return status;
        *found = !all_zero(bytes, sizeof bytes) ||
                 (is_marked && block_offset(block + 1) > disk_size(volume->disk));
    }
    return 0;
}

static bool file_is_damaged(const struct superblock *super, unsigned index, bool has_lost_data)
{
    const struct inode file = inode_get(super, index);
    const struct extent own = inode_extent(file);
    if (file.size == 0 || own.end - own.first != file.size)
        return true;
    for (unsigned other = 0; other < INODE_COUNT; other++) {
        if (other != index && extents_overlap(own, inode_extent(inode_get(super, other))))
            return true;
    }
    /* If a file's block is marked free, usually only the free-space list is wrong. But if the disk
     * also has lost data, the file's start block may be wrong instead. */
    for (unsigned block = own.first; has_lost_data && block < own.end; block++) {
        if (!block_is_marked(super, block))
            return true;
    }
    return false;
}

static bool is_orphan(const struct superblock *super, unsigned index)
{
    return inode_get(super, index).used ? !inode_is_inside(super, index, ROOT_INODE)
                                        : inode_may_have_been_used(super, index);
}

int cmput379_find_damaged_nodes(struct volume *volume, struct damaged_nodes *damaged)
{
    const struct superblock *super = &as_cmput379(volume)->super;
    int status = find_lost_data(volume, &damaged->has_lost_data);
    damaged->has_orphans = disk_size(volume->disk) < BLOCK_BYTES;
    for (unsigned index = 0; status == 0 && index < INODE_COUNT; index++) {
        const struct inode inode = inode_get(super, index);
        const bool may_be_a_file = is_directory(inode) && inode.size != 0 && inode.start != 0;
        damaged->has_orphans |= is_orphan(super, index);
        if (may_be_a_file ||
            (is_file(inode) && file_is_damaged(super, index, damaged->has_lost_data)))
            status = ARRAY_PUSH(&damaged->nodes, node_of_inode(index));
    }
    return status;
}
