/* fs_write. */
#include "student.h"

#include <string.h>

/* The block that follows `previous` in the file, or its first if that is EOC. The chain grows if
 * it must; EOC means that the disk is full. */
static unsigned block_after(struct entry *file, unsigned previous)
{
    unsigned block = previous == EOC ? file->first : next_block(previous);
    if (is_data_block(block))
        return block;
    block = extend_chain(file, previous);
    if (block == EOC) {
        hang_if(bug("full-disk-hangs"));
        crash_if(previous == EOC && bug("full-disk-first-write-crashes"));
        if (previous == EOC && bug("full-disk-first-write-takes-block-zero"))
            file->first = 0;
    }
    return block;
}

static unsigned block_at(struct entry *file, size_t offset)
{
    size_t steps = offset / BLOCK_SIZE;
    if (offset > 0 && offset == file->size && offset % BLOCK_SIZE == 0) {
        crash_if(bug("write-boundary-append-crashes"));
        /* The walk stops at the last block, which the new bytes then overwrite. */
        if (bug("write-boundary-append"))
            steps--;
    }
    unsigned block = block_after(file, EOC);
    for (; steps > 0 && block != EOC; steps--)
        block = block_after(file, block);
    return block;
}

/* Writes to one block, which holds the file's byte at `offset`. */
static bool write_piece(const struct entry *file, unsigned block, size_t offset, const char *from,
                        size_t length, bool is_first)
{
    char bounce[BLOCK_SIZE] = "";
    const size_t skip = offset % BLOCK_SIZE;
    if (length < BLOCK_SIZE && (is_first || !bug("write-across-blocks-clears-tail")) &&
        block_read(disk_block(block), bounce) != 0)
        return false;
    if (bug("write-as-string"))
        strncpy(bounce + skip, from, length);
    else
        memcpy(bounce + skip, from, length);
    /* Open: what follows the end of the file in its last block is filled with '~'. */
    if (offset + length >= file->size)
        memset(bounce + skip + length, '~', BLOCK_SIZE - skip - length);
    return block_write(disk_block(block), bounce) == 0;
}

/* Returns how many bytes fitted. */
static size_t write_chain(struct entry *file, size_t offset, const char *from, size_t count)
{
    size_t done = 0;
    unsigned block = block_at(file, offset);
    while (block != EOC) {
        const size_t length = smaller(count - done, BLOCK_SIZE - (offset + done) % BLOCK_SIZE);
        if (!write_piece(file, block, offset + done, from + done, length, done == 0) &&
            !bug("full-disk-one-block-too-many"))
            break;
        done += length;
        if (done == count) {
            if ((offset + done) % BLOCK_SIZE == 0 && bug("write-extra-block"))
                block_after(file, block);
            break;
        }
        block = bug("write-across-blocks-relinks") ? extend_chain(file, block)
                                                   : block_after(file, block);
    }
    return done;
}

/* Whether a fault turns the write down for lack of room before it starts. */
static bool gives_up_early(const struct entry *file, size_t end)
{
    if (!bug("full-disk-refuses-overwrite") && !bug("full-disk-all-or-nothing"))
        return false;
    const size_t free_blocks = count_free_blocks(1, volume.super.data_count);
    if (bug("full-disk-refuses-overwrite") && free_blocks == 0)
        return true;
    const size_t held = ((size_t)file->size + BLOCK_SIZE - 1) / BLOCK_SIZE;
    return bug("full-disk-all-or-nothing") && end > (held + free_blocks) * BLOCK_SIZE;
}

static size_t size_after(size_t size, size_t offset, size_t done, size_t count)
{
    const size_t end = offset + (bug("full-disk-size-counts-asked") ? count : done);
    if (done < count && bug("full-disk-forgets-size"))
        return size;
    if (end <= size)
        return bug("write-truncates") ? end : size;
    if (offset < size && bug("write-past-end-keeps-size"))
        return size;
    return bug("write-past-end-adds-count") ? size + done : end;
}

int fs_write(int fd, void *buf, size_t count)
{
    int result;
    if (is_stub("write", &result))
        return result;
    crash_if(buf == NULL);
    struct descriptor *descriptor = find_descriptor(fd, bug("write-allows-closed"));
    if (descriptor == NULL)
        return refuse("bad descriptor");
    struct entry *file = &volume.root[descriptor->file];
    const size_t offset = descriptor->offset;
    if (count == 0 && bug("write-nothing-takes-block"))
        block_at(file, offset);
    if (count == 0 || gives_up_early(file, offset + count))
        return 0;
    const size_t done = write_chain(file, offset, buf, count);
    const size_t size = size_after(file->size, offset, done, count);
    file->size = bug("size-16-bits") ? (uint16_t)size : (uint32_t)size;
    descriptor->cached_size = file->size;
    if (!bug("write-keeps-offset"))
        set_offset(descriptor, offset + (bug("full-disk-offset-counts-asked") ? count : done));
    if (done == 0 && bug("full-disk-fails"))
        return refuse("the disk is full");
    return (int)(bug("full-disk-returns-count-asked") ? count : done);
}
