#include "lib/fat/defrag.h"

#include <stdlib.h>

#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/directory.h"
#include "lib/fat/nodes.h"
#include "lib/fat/table.h"
#include "lib/volume/walk.h"

#define NO_SOURCE UINT32_MAX /* the block will be filled with zeros */

struct packing {
    struct fat *fs;
    ARRAY(node_id) order;
    uint32_t end; /* the first block after the packed blocks */
    /* For each block, the block that its new content comes from. After the move, the block
     * itself. */
    uint32_t *sources;
    bool *must_move; /* for each block, whether its current content must move elsewhere */
};

static uint32_t packed_length(const struct fat *fs, const struct fat_node *node,
                              bool room_for_empty_files)
{
    if (node->is_directory || (node->blocks == 0 && !room_for_empty_files))
        return node->blocks;
    return (uint32_t)chain_blocks_needed(fs, node->size);
}

static int list_nodes(struct packing *packing, bool *room_for_empty_files)
{
    struct fat *fs = packing->fs;
    struct walk walk;
    uint64_t end = fs->geometry.first_block;
    int status = 0;
    walk_start(&walk, &fs->volume, ROOT_NODE);
    while (status == 0 && walk_next(&walk)) {
        if (walk.leaving)
            continue;
        end += packed_length(fs, fat_node(fs, walk.id), true);
        status = ARRAY_PUSH(&packing->order, walk.id);
    }
    *room_for_empty_files = end <= fs->geometry.block_count;
    return first_failure(status, walk_end(&walk));
}

/* Gives the node its new blocks in memory, and records the source of each block. */
static int plan_node(struct packing *packing, node_id id, bool room_for_empty_files)
{
    struct fat *fs = packing->fs;
    struct fat_node *node = fat_node(fs, id);
    const uint32_t length = packed_length(fs, node, room_for_empty_files);
    int status = node_begin_change(fs, id);
    if (status == 0)
        status = chain_list(fs, id);
    if (status != 0)
        return status;
    for (uint32_t index = 0; index < length; index++) {
        const uint32_t block = packing->end + index;
        const uint32_t source = index < node->blocks ? node->lists->chain.items[index] : NO_SOURCE;
        packing->sources[block] = source;
        if (source != NO_SOURCE)
            packing->must_move[source] = source != block;
    }
    node->first = length > 0 ? packing->end : fs->dialect->no_first_block;
    node->blocks = length;
    node->lists->chain.count = 0;
    packing->end += length;
    return 0;
}

/* Copies the new content into `block`, then into the source block that this frees, and so on. If
 * the moves form a cycle, the last source is `block` itself, whose old content must be in
 * `saved`. */
static int move_sequence(struct packing *packing, uint32_t block, const uint8_t *saved)
{
    struct fat *fs = packing->fs;
    struct disk *disk = fs->volume.disk;
    const uint32_t block_bytes = fs->geometry.block_bytes;
    const uint32_t start = block;
    int status = 0;
    while (status == 0 && block < packing->end && packing->sources[block] != block) {
        const uint32_t source = packing->sources[block];
        const uint64_t to = fat_block_offset(fs, block);
        packing->sources[block] = block;
        if (source == NO_SOURCE)
            return disk_zero(disk, to, block_bytes);
        status = source == start ? disk_write(disk, to, saved, block_bytes)
                                 : disk_copy(disk, to, fat_block_offset(fs, source), block_bytes);
        block = source;
    }
    return status;
}

static int move_blocks(struct packing *packing)
{
    struct fat *fs = packing->fs;
    uint8_t *saved = malloc(fs->geometry.block_bytes);
    int status = saved != NULL ? 0 : -ENOMEM;
    for (uint32_t block = fs->geometry.first_block; status == 0 && block < packing->end; block++)
        status = packing->must_move[block] ? 0 : move_sequence(packing, block, saved);
    /* The remaining moves form cycles. */
    for (uint32_t block = fs->geometry.first_block; status == 0 && block < packing->end; block++) {
        if (packing->sources[block] == block)
            continue;
        status = disk_read(fs->volume.disk, fat_block_offset(fs, block), saved,
                           fs->geometry.block_bytes);
        if (status == 0)
            status = move_sequence(packing, block, saved);
    }
    free(saved);
    return status;
}

static int relink(struct packing *packing)
{
    struct fat *fs = packing->fs;
    int status = 0;
    for (size_t i = 0; status == 0 && i < packing->order.count; i++) {
        const struct fat_node *node = fat_node(fs, packing->order.items[i]);
        for (uint32_t index = 0; status == 0 && index < node->blocks; index++) {
            const uint32_t block = node->first + index;
            fs->owners[block] = packing->order.items[i] + 1;
            status = table_set(fs, block, index + 1 < node->blocks ? block + 1 : LINK_END);
        }
    }
    for (uint32_t block = packing->end; status == 0 && block < fs->geometry.block_count; block++)
        status = table_set(fs, block, LINK_FREE);
    return status;
}

static int pack(struct packing *packing)
{
    struct fat *fs = packing->fs;
    bool room_for_empty_files = false;
    int status = list_nodes(packing, &room_for_empty_files);
    for (size_t i = 0; status == 0 && i < packing->order.count; i++)
        status = plan_node(packing, packing->order.items[i], room_for_empty_files);
    if (status == 0)
        status = move_blocks(packing);
    if (status == 0)
        status = relink(packing);
    for (size_t i = 0; status == 0 && i < packing->order.count; i++) {
        const node_id id = packing->order.items[i];
        status = fat_write_entry(fs, id);
        if (status == 0 && fat_node(fs, id)->is_directory)
            status = directory_write_headers(fs, id);
    }
    return status;
}

int fat_defrag(struct volume *volume)
{
    struct fat *fs = as_fat(volume);
    const size_t count = (size_t)fs->geometry.block_count + 1;
    struct packing packing = {.fs = fs,
                              .end = fs->geometry.first_block,
                              .sources = calloc(count, sizeof *packing.sources),
                              .must_move = calloc(count, sizeof *packing.must_move)};
    const int status =
        packing.sources != NULL && packing.must_move != NULL ? pack(&packing) : -ENOMEM;
    free(packing.order.items);
    free(packing.sources);
    free(packing.must_move);
    return status;
}
