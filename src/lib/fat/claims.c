#include "lib/fat/claims.h"

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/chain_lengths.h"
#include "lib/fat/check.h"
#include "lib/fat/findings.h"
#include "lib/volume/path.h"

/* A request to add this block to the end of this directory. */
struct claim {
    node_id directory;
    uint32_t block;
};

struct loader {
    struct fat *fs;
    struct chain_length *lengths;
    uint8_t *bytes; /* a buffer for one directory block */
    struct queue {
        struct claim *items;
        size_t count, capacity, next;
    } queues[CONFIDENCE_DOUBTFUL + 1];
    node_id next_to_start; /* nodes are handled in the order in which they were found */
    node_id next_to_claim;
};

static void refuse_claim(struct fat *fs, struct claim claim)
{
    struct fat_node *node = fat_node(fs, claim.directory);
    const node_id owner = fat_owner(fs, claim.block);
    node->ending = owner == claim.directory ? ENDS_IN_LOOP : ENDS_IN_OTHER;
    if (node->blocks == 0 && fat_node(fs, owner)->is_directory)
        fat_report(fs, FAT_DIRECTORY_CYCLE, claim.directory, ONE_BLOCK(claim.block),
                   "it starts at block %" PRIu32 ", which already belongs to the directory %s",
                   claim.block, escaped(node_path(&fs->volume, owner).text).text);
    else
        check_report_collision(fs, claim.directory, claim.block);
}

static int follow_link(struct loader *loader, struct claim claim, uint32_t next)
{
    struct fat *fs = loader->fs;
    if (fat_is_link(fs, next))
        return ARRAY_PUSH(&loader->queues[CONFIDENCE_SURE],
                          ((struct claim){claim.directory, next}));
    if (next != LINK_END) {
        fat_node(fs, claim.directory)->ending = next == LINK_FREE ? ENDS_FREE : ENDS_INVALID;
        check_report_bad_end(fs, claim.directory, claim.block);
    }
    return 0;
}

/* Gives the block to the directory and reads its entries. If the confidence in the block is lower
 * than `level`, the claim is put in a later queue instead. */
static int claim_directory_block(struct loader *loader, struct claim claim, enum confidence level)
{
    struct fat *fs = loader->fs;
    if (fat_owner(fs, claim.block) != NO_NODE) {
        refuse_claim(fs, claim);
        return 0;
    }
    struct fat_node *node = fat_node(fs, claim.directory);
    struct directory_block block = {fs,          claim.directory, node->blocks,
                                    claim.block, loader->bytes,   fs->links[claim.block]};
    int status = disk_read(fs->volume.disk, fat_block_offset(fs, claim.block), loader->bytes,
                           fs->geometry.block_bytes);
    if (status != 0)
        return status;

    const bool has_other_link =
        fs->marks[claim.block] & (block.index > 0 ? LINKED_AGAIN : LINKED_ONCE);
    enum confidence confidence = fs->dialect->confidence(&block);
    if (confidence == CONFIDENCE_SURE && has_other_link)
        confidence = CONFIDENCE_LIKELY;
    if (confidence > level && claim.block != fs->geometry.first_block)
        return ARRAY_PUSH(&loader->queues[confidence], claim);

    if (ARRAY_PUSH(&node->lists->chain, claim.block) != 0)
        return -ENOMEM;
    node->blocks++;
    fs->owners[claim.block] = claim.directory + 1;
    status = fs->dialect->read_entries(&block);
    return status == 0 ? follow_link(loader, claim, block.next) : status;
}

/* In some formats an empty file may name a first block that it does not own. That is not damage. */
static bool may_name_any_block(const struct fat *fs, const struct fat_node *node)
{
    return node->size == 0 && fat_has_rule(fs, FAT_STRAY_START);
}

/* Queues the claim for a directory's first block, or measures a file's chain. All of a file's
 * blocks count as shared until the file claims them. */
static int start_node(struct loader *loader, node_id id)
{
    struct fat *fs = loader->fs;
    struct fat_node *node = fat_node(fs, id);
    if (may_name_any_block(fs, node) ||
        (node->first == fs->dialect->no_first_block && fs->dialect->min_blocks == 0))
        return 0;
    if (!fat_is_link(fs, node->first)) {
        node->ending = NEVER_STARTS;
        fat_report(fs, FAT_START_BLOCK, id, NO_BLOCKS,
                   "it starts at block %" PRIu32 ", which is not a valid data block", node->first);
        return 0;
    }
    if (node->is_directory)
        return ARRAY_PUSH(&loader->queues[CONFIDENCE_SURE], ((struct claim){id, node->first}));
    const struct chain_length chain_length = chain_length_from(loader->lengths, node->first);
    node->blocks = node->shared_blocks = chain_length.blocks;
    node->ending = (uint8_t)chain_length.ending;
    return 0;
}

/* Gives a file the first `limit` blocks of its chain, but stops at a block that another node
 * owns. */
static void claim_chain(struct fat *fs, node_id id, uint64_t limit)
{
    struct fat_node *node = fat_node(fs, id);
    uint32_t block = node->first;
    for (uint32_t index = 0; node->shared_blocks > 0 && index < limit;
         index++, block = fs->links[block]) {
        if (fat_owner(fs, block) == id)
            continue;
        if (fat_owner(fs, block) != NO_NODE)
            break;
        fs->owners[block] = id + 1;
        node->shared_blocks--;
    }
}

static void claim_if_exact(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    if (node->ending == ENDS_AT_END_MARK && node->blocks == chain_blocks_needed(fs, node->size))
        claim_chain(fs, id, node->blocks);
}

static int handle_next_claim(struct loader *loader, enum confidence level)
{
    struct queue *queue = &loader->queues[level];
    return claim_directory_block(loader, queue->items[queue->next++], level);
}

static bool has_claims(const struct loader *loader, enum confidence level)
{
    return loader->queues[level].next < loader->queues[level].count;
}

static int read_tree(struct loader *loader)
{
    struct fat *fs = loader->fs;
    int status = 0;
    while (status == 0) {
        if (loader->next_to_start < fs->nodes.count)
            status = start_node(loader, loader->next_to_start++);
        else if (has_claims(loader, CONFIDENCE_SURE))
            status = handle_next_claim(loader, CONFIDENCE_SURE);
        else if (has_claims(loader, CONFIDENCE_LIKELY))
            status = handle_next_claim(loader, CONFIDENCE_LIKELY);
        else if (has_claims(loader, CONFIDENCE_POSSIBLE))
            status = handle_next_claim(loader, CONFIDENCE_POSSIBLE);
        else if (loader->next_to_claim < fs->nodes.count)
            claim_if_exact(fs, loader->next_to_claim++);
        else if (has_claims(loader, CONFIDENCE_DOUBTFUL))
            status = handle_next_claim(loader, CONFIDENCE_DOUBTFUL);
        else
            break;
    }
    return status;
}

static void claim_the_rest(struct fat *fs)
{
    for (node_id id = 1; id < fs->nodes.count; id++)
        claim_chain(fs, id, chain_blocks_needed(fs, fat_node(fs, id)->size));
    for (node_id id = 1; id < fs->nodes.count; id++)
        claim_chain(fs, id, UINT64_MAX);
    for (node_id id = 1; id < fs->nodes.count; id++) {
        struct fat_node *node = fat_node(fs, id);
        if (!may_name_any_block(fs, node) || node->first == fs->dialect->no_first_block)
            continue;
        if (fat_is_link(fs, node->first) && fs->links[node->first] == LINK_END &&
            fat_owner(fs, node->first) == NO_NODE) {
            fs->owners[node->first] = id + 1;
            node->blocks = 1;
        } else {
            fat_report(fs, FAT_STRAY_START, id, NO_BLOCKS,
                       "it is empty, but points to block %" PRIu32 ", which it does not own",
                       node->first);
        }
    }
}

static int read_root(struct loader *loader)
{
    struct fat *fs = loader->fs;
    const struct fat_geometry *geometry = &fs->geometry;
    const size_t length = fat_has_directories(fs)
                              ? geometry->block_bytes
                              : (size_t)(geometry->data_offset - geometry->root_offset);
    loader->bytes = malloc(length);
    if (loader->bytes == NULL)
        return -ENOMEM;
    if (fat_has_directories(fs))
        return claim_directory_block(loader, (struct claim){ROOT_NODE, geometry->first_block},
                                     CONFIDENCE_SURE);
    struct directory_block list = {.fs = fs, .directory = ROOT_NODE, .bytes = loader->bytes};
    const int status = disk_read(fs->volume.disk, geometry->root_offset, loader->bytes, length);
    return status == 0 ? fs->dialect->read_entries(&list) : status;
}

int claims_resolve(struct fat *fs)
{
    struct loader loader = {
        .fs = fs, .lengths = chain_lengths_measure(fs), .next_to_start = 1, .next_to_claim = 1};
    int status = loader.lengths != NULL ? read_root(&loader) : -ENOMEM;
    if (status == 0)
        status = read_tree(&loader);
    if (status == 0)
        claim_the_rest(fs);
    for (size_t i = 0; i < COUNT_OF(loader.queues); i++)
        free(loader.queues[i].items);
    free(loader.lengths);
    free(loader.bytes);
    return status;
}
