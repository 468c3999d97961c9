#include "lib/fat/content.h"

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/directory.h"
#include "lib/fat/nodes.h"

enum { ZERO_CHUNK_BYTES = 64 * 1024 };

int fat_find_file_range(struct volume *volume, node_id id, uint64_t offset, uint64_t length,
                        struct file_range *range)
{
    struct fat *fs = as_fat(volume);
    const uint32_t block_bytes = fs->geometry.block_bytes;
    uint32_t index = fs->dialect->header_blocks + (uint32_t)(offset / block_bytes);
    const int status =
        chain_locate(fs, id, index, (uint32_t)(offset % block_bytes), &range->offset);
    if (status != 0)
        return status;
    const struct fat_node *node = fat_node(fs, id);
    const uint32_t *chain = node->lists->chain.items;
    range->unclaimed = fs->marks[chain[index]] & WAS_FREE;
    range->length = block_bytes - offset % block_bytes;
    while (range->length < length && ++index < node->lists->chain.count &&
           chain[index] == chain[index - 1] + 1 &&
           (bool)(fs->marks[chain[index]] & WAS_FREE) == range->unclaimed)
        range->length += block_bytes;
    range->length = min_u64(range->length, length);
    return 0;
}

int fat_read(struct volume *volume, node_id id, uint64_t offset, void *bytes, size_t length)
{
    struct file_range range = {0};
    int status = 0;
    for (uint64_t done = 0; status == 0 && done < length; done += range.length) {
        status = fat_find_file_range(volume, id, offset + done, length - done, &range);
        if (status == 0)
            status = disk_read(volume->disk, range.offset, (uint8_t *)bytes + done,
                               (size_t)range.length);
    }
    return status;
}

/* Writes zeros only where the bytes are not zero yet, so that a sparse image file stays sparse. */
static int zero_unclaimed(struct disk *disk, struct file_range range)
{
    int status = 0;
    for (uint64_t done = 0; status == 0 && done < range.length; done += ZERO_CHUNK_BYTES) {
        uint8_t bytes[ZERO_CHUNK_BYTES];
        const size_t length = (size_t)min_u64(range.length - done, sizeof bytes);
        status = disk_read(disk, range.offset + done, bytes, length);
        if (status == 0 && !all_zero(bytes, length))
            status =
                disk_write_unclaimed(disk, range.offset + done, memset(bytes, 0, length), length);
    }
    return status;
}

/* Writes zeros if `bytes` is NULL. */
static int write_bytes(struct fat *fs, node_id id, uint64_t offset, const uint8_t *bytes,
                       uint64_t length)
{
    struct disk *disk = fs->volume.disk;
    struct file_range range = {0};
    int status = 0;
    for (uint64_t done = 0; status == 0 && done < length; done += range.length) {
        status = fat_find_file_range(&fs->volume, id, offset + done, length - done, &range);
        if (status == 0 && bytes == NULL)
            status = range.unclaimed ? zero_unclaimed(disk, range)
                                     : disk_zero(disk, range.offset, range.length);
        else if (status == 0)
            status = (range.unclaimed ? disk_write_unclaimed : disk_write)(
                disk, range.offset, bytes + done, (size_t)range.length);
    }
    return status;
}

/* Zeroes the last block past the file's end, if the block is new and the format has pads_blocks. */
static int pad_last_block(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    if (!fs->dialect->pads_blocks || node->blocks == 0)
        return 0;
    const int status = chain_list(fs, id);
    if (status != 0 || !(fs->marks[node->lists->chain.items[node->blocks - 1]] & NEWLY_ALLOCATED))
        return status;
    const uint64_t room =
        (uint64_t)(node->blocks - fs->dialect->header_blocks) * fs->geometry.block_bytes;
    return write_bytes(fs, id, node->size, NULL, room - node->size);
}

/* Sets the file's size, and allocates or frees blocks to match. The bytes from the old size up to
 * `zero_until` are zeroed. */
static int set_size(struct fat *fs, node_id id, uint64_t size, uint64_t zero_until,
                    bool keep_spare_blocks)
{
    if (size > UINT32_MAX)
        return -ERR_LARGE_FILE;
    struct fat_node *node = fat_node(fs, id);
    const uint64_t old_size = node->size;
    const uint64_t needed = chain_blocks_needed(fs, size);
    int status =
        chain_set_length(fs, id, keep_spare_blocks ? max_u64(needed, node->blocks) : needed);
    if (status == 0)
        status = node_begin_change(fs, id);
    if (status != 0)
        return status;
    node->size = (uint32_t)size;
    if (fs->dialect->updates_times)
        node->modified = fs->volume.now;
    return zero_until > old_size ? write_bytes(fs, id, old_size, NULL, zero_until - old_size) : 0;
}

int fat_write(struct volume *volume, node_id id, uint64_t offset, const void *bytes, size_t length)
{
    struct fat *fs = as_fat(volume);
    if (length == 0)
        return 0;
    const uint64_t size = max_u64(fat_node(fs, id)->size, offset + length);
    int status = set_size(fs, id, size, offset, fs->dialect->keeps_spare_blocks);
    if (status == 0)
        status = write_bytes(fs, id, offset, bytes, length);
    if (status == 0 && offset + length == size)
        status = pad_last_block(fs, id);
    return status == 0 ? fat_write_entry(fs, id) : status;
}

int fat_resize(struct volume *volume, node_id id, uint64_t size)
{
    struct fat *fs = as_fat(volume);
    int status = set_size(fs, id, size, size, false);
    if (status == 0)
        status = pad_last_block(fs, id);
    return status == 0 ? fat_write_entry(fs, id) : status;
}

uint64_t fat_largest_size(struct volume *volume, node_id id)
{
    const struct fat *fs = as_fat(volume);
    const uint64_t blocks =
        (uint64_t)fat_node(fs, id)->blocks + fs->free_blocks - fs->dialect->header_blocks;
    return min_u64(blocks * fs->geometry.block_bytes, UINT32_MAX);
}

int fat_set_times(struct volume *volume, node_id id, int64_t accessed, int64_t modified)
{
    struct fat *fs = as_fat(volume);
    if (!fs->dialect->updates_times)
        return 0;
    const int status = node_begin_change(fs, id);
    if (status != 0)
        return status;
    fat_node(fs, id)->accessed = accessed;
    fat_node(fs, id)->modified = modified;
    return fat_write_entry(fs, id);
}
