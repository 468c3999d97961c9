#include "lib/volume/transfer.h"

#include "lib/base/bytes.h"

/* The most that is copied between two progress reports. */
enum { MOST_DIRECT_BYTES = 16 << 20 };

size_t transfer_directly(struct volume *volume, node_id id, uint64_t offset, uint64_t size, int fd,
                         bool into_image)
{
    const uint64_t before_end = (size - offset - 1) / TRANSFER_CHUNK_BYTES * TRANSFER_CHUNK_BYTES;
    struct file_range range;
    if (offset >= size || before_end == 0 || volume->ops->find_file_range == NULL ||
        volume->ops->find_file_range(volume, id, offset, min_u64(before_end, MOST_DIRECT_BYTES),
                                     &range) != 0 ||
        range.length < TRANSFER_CHUNK_BYTES)
        return 0;
    if (!into_image)
        return disk_send(volume->disk, range.offset, (size_t)range.length, fd);
    return range.unclaimed
               ? disk_receive_unclaimed(volume->disk, range.offset, (size_t)range.length, fd)
               : 0;
}
