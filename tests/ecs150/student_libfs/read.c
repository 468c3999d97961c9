/* fs_read. */
#include "student.h"

#include <string.h>

static size_t bytes_to_read(size_t offset, size_t size, size_t count)
{
    if (offset >= size)
        return 0;
    if (bug("read-limit-ignores-offset"))
        return smaller(count, size);
    if (offset % BLOCK_SIZE != 0 && bug("read-mid-block-runs-to-block-end"))
        size = (size + BLOCK_SIZE - 1) / BLOCK_SIZE * BLOCK_SIZE;
    return smaller(count, size - offset);
}

static unsigned block_after(unsigned block)
{
    return bug("read-assumes-contiguous") ? block + 1 : next_block(block);
}

static void copy_out(char *to, const char *block, size_t skip, size_t length)
{
    if (bug("read-as-string"))
        strncpy(to, block + skip, length);
    else
        memcpy(to, block + skip, bug("read-overruns") ? BLOCK_SIZE - skip : length);
}

/* Open: a damaged chain gives a short count, not an error. */
static size_t read_chain(unsigned block, size_t offset, char *to, size_t count)
{
    for (size_t i = 0; i < offset / BLOCK_SIZE && is_data_block(block); i++)
        block = block_after(block);
    size_t done = 0, skip = offset % BLOCK_SIZE;
    for (; done < count && is_data_block(block); block = block_after(block)) {
        char bounce[BLOCK_SIZE];
        if (block_read(disk_block(block), bounce) != 0)
            break;
        const size_t length = smaller(count - done, BLOCK_SIZE - skip);
        copy_out(to + done, bounce, skip, length);
        done += length;
        if (!bug("read-skips-in-every-block"))
            skip = 0;
    }
    return done;
}

int fs_read(int fd, void *buf, size_t count)
{
    int result;
    if (is_stub("read", &result))
        return result;
    crash_if(buf == NULL);
    struct descriptor *descriptor = find_descriptor(fd, bug("read-allows-closed"));
    if (descriptor == NULL)
        return refuse("bad descriptor");
    const size_t offset = descriptor->offset, size = size_seen_by(descriptor);
    if (offset >= size && bug("read-at-end-fails"))
        return refuse("end of file");
    char *to = buf;
    const size_t done = read_chain(volume.root[descriptor->file].first, offset, to,
                                   bytes_to_read(offset, size, count));
    /* Open: the part of the buffer that the file did not fill is overwritten. */
    memset(to + done, '?', count - done);
    if (bug("read-adds-terminator"))
        to[done] = '\0';
    if (!bug("read-keeps-offset"))
        set_offset(descriptor, offset + done);
    return (int)(bug("read-returns-count-asked") ? count : done);
}
