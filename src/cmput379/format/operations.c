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

/* Stores a file's new start and size, and updates the free-space list. It moves no data. */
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
    /* The inodes to delete. Each is cleared before its children are added, so no inode is added
     * twice, even if the parents form a cycle. */
    unsigned queue[INODE_COUNT];
    unsigned count = 0;
    queue[count++] = index;
    fs->changed = true;
    int status = 0;
    for (unsigned next = 0; status == 0 && next < count; next++) {
        const struct inode inode = inode_get(&fs->super, queue[next]);
        memset(fs->super.inodes[queue[next]], 0, INODE_BYTES);
        blocks_mark(&fs->super, inode_extent(inode), false);
        status = zero_blocks(fs, inode_extent(inode));
        for (unsigned i = 0, end = inode.is_directory ? inodes_end(&fs->super) : 0; i < end; i++) {
            const struct inode other = inode_get(&fs->super, i);
            if (other.used && other.parent == queue[next])
                queue[count++] = i;
        }
    }
    return status;
}

int cmput379_read_block(struct cmput379 *fs, unsigned index, unsigned block,
                        uint8_t bytes[BLOCK_BYTES])
{
    const struct inode file = inode_get(&fs->super, index);
    if (block >= file.size)
        return -ERANGE;
    return disk_read(fs->volume.disk, block_offset(file.start + block), bytes, BLOCK_BYTES);
}

int cmput379_write_block(struct cmput379 *fs, unsigned index, unsigned block,
                         const uint8_t bytes[BLOCK_BYTES])
{
    const struct inode file = inode_get(&fs->super, index);
    if (block >= file.size)
        return -ERANGE;
    return disk_write(fs->volume.disk, block_offset(file.start + block), bytes, BLOCK_BYTES);
}

/* Decides where E moves a file: to the first run of `size` free blocks. The file's `old` blocks
 * count as free. Returns the first block of that run, or 0 if there is no such run. */
static unsigned find_new_start(const struct superblock *super, struct extent old, unsigned size)
{
    struct superblock without_file = *super;
    blocks_mark(&without_file, old, false);
    return blocks_find_free(&without_file, size);
}

/* Copies the `old` blocks to `start`, and zeroes the old blocks that the copy did not overwrite. */
static int move_data(struct cmput379 *fs, struct extent old, unsigned start)
{
    /* The copy can overlap the old blocks only when the file moves toward block 1. If a run that
     * starts inside the file were long enough, the file would have grown in place. */
    const struct extent copy = {start, start + (old.end - old.first)};
    const struct extent to_zero = {extents_overlap(copy, old) ? copy.end : old.first, old.end};
    const int status = copy_blocks(fs, start, old);
    return status == 0 ? zero_blocks(fs, to_zero) : status;
}

int cmput379_resize(struct cmput379 *fs, unsigned index, unsigned size)
{
    if (size > LAST_BLOCK)
        return -ERR_NO_BLOCKS;
    const struct extent old = inode_extent(inode_get(&fs->super, index));
    const unsigned new_end = old.first + size;
    if (new_end == old.end)
        return 0;

    /* Shrink: the file stays, and the blocks that it loses are zeroed. */
    if (new_end < old.end) {
        place_file(fs, index, old.first, size);
        return zero_blocks(fs, (struct extent){new_end, old.end});
    }

    /* Grow in place, if enough blocks are free right after the file. */
    if (blocks_are_free(&fs->super, (struct extent){old.end, new_end})) {
        place_file(fs, index, old.first, size);
        return 0;
    }

    /* Otherwise, move the file. */
    const unsigned start = find_new_start(&fs->super, old, size);
    if (start == 0)
        return -ERR_NO_BLOCKS;
    place_file(fs, index, start, size);
    return move_data(fs, old, start);
}

/* Sets `file_at[b]` to the inode of the file that starts at block b, or to NO_INODE. Returns the
 * highest such block. */
static unsigned find_file_starts(const struct superblock *super, uint8_t file_at[BLOCK_COUNT])
{
    unsigned last = 0;
    memset(file_at, NO_INODE, BLOCK_COUNT);
    for (unsigned index = 0, end = inodes_end(super); index < end; index++) {
        const struct extent blocks = inode_extent(inode_get(super, index));
        if (blocks.first < blocks.end)
            file_at[blocks.first] = (uint8_t)index;
        last = blocks.first < blocks.end && blocks.first > last ? blocks.first : last;
    }
    return last;
}

/* Zeroes and frees each block from `first` on that was marked in use in `before`. */
static int clear_old_blocks(struct cmput379 *fs, const struct superblock *before, unsigned first)
{
    int status = 0;
    for (unsigned block = first; status == 0 && block < BLOCK_COUNT; block++) {
        if (block % 8 == 0 && before->free_list[block / 8] == 0)
            block += 7;
        if (!block_is_marked(before, block))
            continue;
        /* place_file has freed the blocks of the files. `fslab defrag` also accepts a disk with
         * lost blocks, which belong to no file, and those are freed here. */
        blocks_mark(&fs->super, (struct extent){block, block + 1}, false);
        fs->changed = true;
        status = zero_blocks(fs, (struct extent){block, block + 1});
    }
    return status;
}

int cmput379_defrag(struct cmput379 *fs)
{
    struct superblock before;
    copy_many_bytes(&before, &fs->super, sizeof before);
    uint8_t file_at[BLOCK_COUNT];
    const unsigned last_start = find_file_starts(&before, file_at);

    /* Take the files in the order of their start blocks, and put each right after the last. */
    unsigned next_start = 1;
    for (unsigned block = 1; block <= last_start; block++) {
        const unsigned index = file_at[block];
        if (index == NO_INODE)
            continue;
        const struct inode file = inode_get(&fs->super, index);
        if (block != next_start) {
            const int status = copy_blocks(fs, next_start, inode_extent(file));
            if (status != 0)
                return status;
            place_file(fs, index, next_start, file.size);
        }
        next_start += file.size;
        block += file.size - 1U;
    }
    return clear_old_blocks(fs, &before, next_start);
}
