#include "lib/fat/check.h"

#include <inttypes.h>

#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/fat/chain.h"
#include "lib/fat/findings.h"
#include "lib/volume/path.h"

void check_report_collision(struct fat *fs, node_id id, uint32_t block)
{
    const node_id owner = fat_owner(fs, block);
    if (owner == id)
        fat_report(fs, FAT_CHAIN_LOOP, id, ONE_BLOCK(block),
                   "its chain comes back to block %" PRIu32, block);
    else
        fat_report(fs, FAT_SHARED_BLOCK, id, ONE_BLOCK(block),
                   "its chain runs into block %" PRIu32 ", which belongs to %s", block,
                   escaped(node_path(&fs->volume, owner).text).text);
}

void check_report_bad_end(struct fat *fs, node_id id, uint32_t last)
{
    if (fs->links[last] == LINK_FREE)
        fat_report(fs, FAT_BLOCK_MARKED_FREE, id, ONE_BLOCK(last),
                   "its chain reaches block %" PRIu32 ", which is marked free", last);
    else
        fat_report(fs, FAT_INVALID_LINK, id, ONE_BLOCK(last),
                   "its chain breaks off at block %" PRIu32 ", whose FAT entry is invalid", last);
}

static void check_ending(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    if (node->blocks == 0 || (node->ending == ENDS_AT_END_MARK && node->shared_blocks == 0))
        return;
    uint32_t last = node->first;
    uint32_t next = node->first;
    for (uint32_t index = 0; index < node->blocks - node->shared_blocks; index++) {
        last = next;
        next = fs->links[last];
    }
    if (fat_is_link(fs, next))
        check_report_collision(fs, id, next);
    else
        check_report_bad_end(fs, id, last);
}

static void check_length(struct fat *fs, node_id id)
{
    struct fat_node *node = fat_node(fs, id);
    const uint64_t needed = chain_blocks_needed(fs, node->size);
    const uint32_t content_blocks =
        node->blocks - (uint32_t)min_u64(node->blocks, fs->dialect->header_blocks);
    node->unreadable = node->size - (uint32_t)min_u64(node->size, (uint64_t)content_blocks *
                                                                      fs->geometry.block_bytes);

    /* check_ending has already reported a chain that ends badly. Do not report its length too. */
    if (node->blocks == needed || node->ending != ENDS_AT_END_MARK ||
        (node->size == 0 && node->blocks == 0))
        return;
    const enum fat_rule rule = node->blocks < needed ? FAT_SHORT_CHAIN
                               : node->blocks - needed > fs->dialect->max_spare_blocks
                                   ? FAT_LONG_CHAIN
                                   : FAT_SPARE_BLOCKS;
    if (node->shared_blocks == 0 || rule == FAT_SHORT_CHAIN)
        fat_report(fs, rule, id, node->blocks > 0 ? ONE_BLOCK(node->first) : NO_BLOCKS,
                   "its size of %" PRIu32 " bytes needs a chain of length %" PRIu64
                   ", but its chain has length %" PRIu32,
                   node->size, needed, node->blocks);
}

static void check_inside_image(struct fat *fs, node_id id)
{
    struct fat_node *node = fat_node(fs, id);
    const uint64_t image_bytes = disk_size(fs->volume.disk);
    /* A format with directories can have very many files. If each file followed its shared blocks
     * too, the time could be the number of files times the length of the longest chain. */
    const uint32_t blocks =
        fat_has_directories(fs) ? node->blocks - node->shared_blocks : node->blocks;
    uint32_t block = node->first;
    uint64_t offset = 0;
    for (uint32_t index = 0; index < blocks && offset < node->size;
         index++, block = fs->links[block]) {
        if (index < fs->dialect->header_blocks)
            continue;
        const uint64_t start = fat_block_offset(fs, block);
        const uint64_t wanted = min_u64(node->size - offset, fs->geometry.block_bytes);
        if (start + wanted > image_bytes) {
            offset += image_bytes - min_u64(start, image_bytes);
            node->unreadable = (uint32_t)(node->size - offset);
            fat_report(fs, FAT_CUT_OFF, id, ONE_BLOCK(block),
                       "the image ends before byte %" PRIu64 " of this file, in block %" PRIu32,
                       offset, block);
            return;
        }
        offset += wanted;
    }
}

static void check_table(struct fat *fs)
{
    const uint32_t count = fs->geometry.block_count;
    for (uint32_t first = fs->geometry.first_block, end; first < count; first = end) {
        const bool invalid = fs->links[first] == LINK_INVALID;
        end = first + 1;
        if (!fat_is_lost(fs, first))
            continue;
        while (end < count && fat_is_lost(fs, end) && (fs->links[end] == LINK_INVALID) == invalid)
            end++;
        fat_report(fs, invalid ? FAT_INVALID_LINK : FAT_LOST_BLOCKS, NO_NODE,
                   (struct blocks){first, end - first, 0},
                   invalid ? "the FAT has an invalid entry for %s"
                           : "no file holds %s, marked in use in the FAT",
                   block_span(first, end - first).text);
    }
}

static void check_image_length(struct fat *fs)
{
    const uint64_t length = disk_size(fs->volume.disk);
    const bool may_be_longer = fat_has_rule(fs, FAT_ODD_LENGTH);
    const bool may_be_shorter = !fat_has_rule(fs, FAT_IMAGE_LENGTH);
    if (length != fs->geometry.image_bytes)
        fat_report(fs,
                   (length > fs->geometry.image_bytes ? may_be_longer : may_be_shorter)
                       ? FAT_ODD_LENGTH
                       : FAT_IMAGE_LENGTH,
                   NO_NODE, NO_BLOCKS, "the image has %" PRIu64 " bytes, not %" PRIu64, length,
                   fs->geometry.image_bytes);
}

void check_chains(struct fat *fs)
{
    check_image_length(fs);
    for (node_id id = 1; id < fs->nodes.count; id++) {
        if (fat_node(fs, id)->is_directory)
            continue;
        check_ending(fs, id);
        check_length(fs, id);
        if (disk_size(fs->volume.disk) < fs->geometry.image_bytes)
            check_inside_image(fs, id);
    }
    check_table(fs);
}
