#include "cmput379/format/operations.h"

#include "lib/base/status.h"

static int zero_blocks(struct cmput379 *fs, struct extent blocks)
{
    if (blocks.first >= blocks.end)
        return 0;
    return disk_zero(fs->volume.disk, block_offset(blocks.first),
                     block_offset(blocks.end - blocks.first));
}

static int copy_blocks(struct cmput379 *fs, unsigned to, struct extent from)
{
    return disk_copy(fs->volume.disk, block_offset(to), block_offset(from.first),
                     block_offset(from.end - from.first));
}

/* Stores a file's new start and size, and moves its marks in the free-space list. */
static void place_file(struct cmput379 *fs, unsigned index, unsigned start, unsigned size)
{
    struct inode file = inode_get(&fs->super, index);
    blocks_mark(&fs->super, inode_extent(file), false);
    file.start = (uint8_t)start;
    file.size = (uint8_t)size;
    blocks_mark(&fs->super, inode_extent(file), true);
    inode_put(&fs->super, index, file);
    fs->changed = true;
}

int cmput379_create(struct cmput379 *fs, unsigned directory, struct name name, unsigned size,
                    unsigned *index)
{
    *index = inode_find_free(&fs->super);
    if (*index == NO_INODE)
        return -ERR_NO_ENTRIES;
    if (name_is_reserved(name) || inode_find(&fs->super, directory, name) != NO_INODE)
        return -EEXIST;
    const unsigned start = size > 0 ? blocks_find_free(&fs->super, size) : 0;
    if (size > 0 && start == 0)
        return -ERR_NO_BLOCKS;

    const struct inode inode = {
        .used = true, .is_directory = size == 0, .parent = (uint8_t)directory};
    inode_set_name(&fs->super, *index, name);
    inode_put(&fs->super, *index, inode);
    place_file(fs, *index, start, size);
    return 0;
}

int cmput379_delete(struct cmput379 *fs, unsigned index)
{
    /* An inode is cleared before its children are sought, so none is queued twice. */
    unsigned doomed[INODE_COUNT];
    unsigned count = 0;
    doomed[count++] = index;
    fs->changed = true;
    int status = 0;
    for (unsigned next = 0; status == 0 && next < count; next++) {
        const struct inode inode = inode_get(&fs->super, doomed[next]);
        memset(fs->super.inodes[doomed[next]], 0, INODE_BYTES);
        blocks_mark(&fs->super, inode_extent(inode), false);
        status = zero_blocks(fs, inode_extent(inode));
        for (unsigned i = 0; inode.is_directory && i < INODE_COUNT; i++) {
            const struct inode other = inode_get(&fs->super, i);
            if (other.used && other.parent == doomed[next])
                doomed[count++] = i;
        }
    }
    return status;
}

int cmput379_resize(struct cmput379 *fs, unsigned index, unsigned size)
{
    if (size > LAST_BLOCK)
        return -ERR_NO_BLOCKS;
    const struct inode file = inode_get(&fs->super, index);
    const struct extent old = inode_extent(file);
    if (size == file.size)
        return 0;
    if (blocks_are_free(&fs->super, (struct extent){old.end, old.first + size})) {
        place_file(fs, index, old.first, size);
        return zero_blocks(fs, (struct extent){old.first + size, old.end});
    }

    struct superblock without_file = fs->super;
    blocks_mark(&without_file, old, false);
    const unsigned start = blocks_find_free(&without_file, size);
    if (start == 0)
        return -ERR_NO_BLOCKS;
    place_file(fs, index, start, size);

    /* A move that overlaps goes down: had there been room above, it would have grown in place. */
    struct extent vacated = old;
    if (start < old.first && start + file.size > old.first)
        vacated.first = start + file.size;
    const int status = copy_blocks(fs, start, old);
    return status == 0 ? zero_blocks(fs, vacated) : status;
}

int cmput379_defrag(struct cmput379 *fs)
{
    uint8_t starts_here[BLOCK_COUNT];
    memset(starts_here, NO_INODE, sizeof starts_here);
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct extent blocks = inode_extent(inode_get(&fs->super, index));
        if (blocks.first < blocks.end)
            starts_here[blocks.first] = (uint8_t)index;
    }

    const struct superblock before = fs->super;
    unsigned packed = 1;
    int status = 0;
    for (unsigned block = 1; status == 0 && block < BLOCK_COUNT; block++) {
        if (starts_here[block] == NO_INODE)
            continue;
        const struct inode file = inode_get(&fs->super, starts_here[block]);
        if (block != packed) {
            status = copy_blocks(fs, packed, inode_extent(file));
            place_file(fs, starts_here[block], packed, file.size);
        }
        packed += file.size;
    }
    for (unsigned block = packed; status == 0 && block < BLOCK_COUNT; block++) {
        if (!block_is_marked(&before, block))
            continue;
        /* Already clear, unless it was lost. */
        blocks_mark(&fs->super, (struct extent){block, block + 1}, false);
        fs->changed = true;
        status = zero_blocks(fs, (struct extent){block, block + 1});
    }
    return status;
}
