#include "lib/fat/table.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"

enum { CHUNK_BYTES = 16 * 1024, WORD_BITS = 64 };

static uint64_t link_offset(const struct fat *fs, uint32_t block)
{
    return fs->geometry.table_offset + (uint64_t)block * fs->dialect->link_bytes;
}

static void put_link(struct fat *fs, uint32_t block, uint32_t link)
{
    if ((fs->links[block] == LINK_FREE) != (link == LINK_FREE)) {
        fs->in_use[block / WORD_BITS] ^= UINT64_C(1) << block % WORD_BITS;
        fs->free_blocks = link == LINK_FREE ? fs->free_blocks + 1 : fs->free_blocks - 1;
    }
    if (link == LINK_FREE && block < fs->lowest_free)
        fs->lowest_free = block;
    fs->links[block] = link;
}

static uint32_t decode_link(const struct fat *fs, const uint8_t *raw)
{
    const struct fat_dialect *dialect = fs->dialect;
    if (dialect->decode_link != NULL)
        return dialect->decode_link(fs, raw);
    const uint32_t value = dialect->link_bytes == 2 ? get_le16(raw) : get_le32(raw);
    if (value == dialect->free_mark || value == dialect->end_mark)
        return value == dialect->free_mark ? LINK_FREE : LINK_END;
    return fat_is_link(fs, value) ? value : LINK_INVALID;
}

void table_encode_link(const struct fat *fs, uint32_t link, uint8_t *raw)
{
    const struct fat_dialect *dialect = fs->dialect;
    const uint32_t value = link == LINK_FREE  ? dialect->free_mark
                           : link == LINK_END ? dialect->end_mark
                                              : link;
    if (dialect->encode_link != NULL)
        dialect->encode_link(fs, link, raw);
    else if (dialect->link_bytes == 2)
        put_le16(raw, (uint16_t)value);
    else
        put_le32(raw, value);
}

static void load_link(struct fat *fs, uint32_t block, const uint8_t *raw)
{
    const uint32_t link = decode_link(fs, raw);
    if (link != LINK_FREE)
        put_link(fs, block, link);
    if (fat_is_link(fs, link))
        fs->marks[link] |= fs->marks[link] & LINKED_ONCE ? LINKED_AGAIN : LINKED_ONCE;
}

int table_load(struct fat *fs)
{
    /* Zero means free in each array. The system provides zeroed pages only when they are used, so a
     * large, empty table takes almost no memory. */
    const uint32_t count = fs->geometry.block_count;
    fs->links = calloc((size_t)count + 1, sizeof *fs->links);
    fs->owners = calloc((size_t)count + 1, sizeof *fs->owners);
    fs->marks = calloc((size_t)count + 1, sizeof *fs->marks);
    fs->in_use = calloc(count / WORD_BITS + 1, sizeof *fs->in_use);
    if (fs->links == NULL || fs->owners == NULL || fs->marks == NULL || fs->in_use == NULL)
        return -ENOMEM;
    fs->lowest_free = fs->geometry.first_link;
    fs->free_blocks = count - (uint32_t)min_u64(fs->geometry.first_block, count);

    const unsigned link_bytes = fs->dialect->link_bytes;
    for (uint32_t block = fs->geometry.first_block; block < count;) {
        uint8_t raw[CHUNK_BYTES];
        const size_t length = (size_t)min_u64((uint64_t)(count - block) * link_bytes, sizeof raw);
        const int status = disk_read(fs->volume.disk, link_offset(fs, block), raw, length);
        if (status != 0)
            return status;
        for (size_t at = 0; at < length; at += link_bytes)
            load_link(fs, block++, raw + at);
    }
    return 0;
}

void table_free(struct fat *fs)
{
    free(fs->links);
    free(fs->owners);
    free(fs->marks);
    free(fs->in_use);
    free(fs->saved_links.items);
}

int fat_begin_change(struct fat *fs)
{
    struct disk *disk = fs->volume.disk;
    fs->changed_since_load = true;
    if (disk_size(disk) < fs->geometry.image_bytes)
        return disk_resize(disk, fs->geometry.image_bytes);
    return disk_write_error(disk);
}

int table_set(struct fat *fs, uint32_t block, uint32_t link)
{
    if (fs->links[block] == link)
        return 0;
    if (!(fs->marks[block] & LINK_SAVED)) {
        int status = fat_begin_change(fs);
        if (status == 0)
            status = ARRAY_PUSH(&fs->saved_links, ((struct saved_link){block, fs->links[block]}));
        if (status != 0)
            return status;
        fs->marks[block] |= fs->links[block] == LINK_FREE ? LINK_SAVED | WAS_FREE : LINK_SAVED;
    }
    put_link(fs, block, link);
    return 0;
}

int table_allocate(struct fat *fs, node_id owner, uint32_t *block)
{
    uint32_t next = (uint32_t)max_u64(fs->lowest_free, fs->geometry.first_link);
    while (next < fs->geometry.block_count && fs->links[next] != LINK_FREE)
        next = fs->in_use[next / WORD_BITS] == UINT64_MAX ? (next | (WORD_BITS - 1)) + 1 : next + 1;
    if (next >= fs->geometry.block_count)
        return -ERR_NO_BLOCKS;
    *block = fs->lowest_free = next;
    const int status = table_set(fs, next, LINK_END);
    if (status == 0) {
        fs->marks[next] |= NEWLY_ALLOCATED;
        fs->owners[next] = owner + 1;
    }
    return status;
}

int table_flush(struct fat *fs)
{
    const struct saved_link *saved = fs->saved_links.items;
    int status = 0;
    for (size_t i = 0; status == 0 && i < fs->saved_links.count;) {
        uint8_t raw[CHUNK_BYTES];
        size_t length = 0;
        const uint32_t first = saved[i].block;
        for (uint32_t block = first;
             i < fs->saved_links.count && saved[i].block == block && length < sizeof raw; i++) {
            table_encode_link(fs, fs->links[block++], raw + length);
            length += fs->dialect->link_bytes;
        }
        status = disk_write(fs->volume.disk, link_offset(fs, first), raw, length);
    }
    return status;
}

void table_end_transaction(struct fat *fs, bool keep)
{
    for (size_t i = 0; i < fs->saved_links.count; i++) {
        const struct saved_link saved = fs->saved_links.items[i];
        fs->marks[saved.block] &= LINKED_ONCE | LINKED_AGAIN;
        if (!keep)
            put_link(fs, saved.block, saved.link);
    }
    fs->saved_links.count = 0;
}
