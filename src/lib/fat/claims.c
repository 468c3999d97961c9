#include "lib/fat/claims.h"

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/check.h"
#include "lib/fat/findings.h"
#include "lib/fat/reach.h"
#include "lib/volume/path.h"

/* A directory's next block. */
struct claim {
    node_id directory;
    uint32_t block;
};

struct loader {
    struct fat *fs;
    struct reach *reaches;
    uint8_t *bytes; /* of one directory block */
    struct queue {
        struct claim *items;
        size_t count, capacity, next;
    } queues[TRUST_DOUBTFUL + 1];
    node_id next_unseen; /* nodes are taken up in the order in which they were found */
    node_id next_unclaimed;
};

static void refuse_claim(struct fat *fs, struct claim claim)
{
    struct fat_node *node = fat_node(fs, claim.directory);
    const node_id owner = fat_owner(fs, claim.block);
    node->ending = owner == claim.directory ? ENDS_IN_LOOP : ENDS_IN_OTHER;
    if (node->blocks == 0 && fat_node(fs, owner)->is_directory)
        fat_report(fs, FAT_DIRECTORY_CYCLE, claim.directory, ONE_BLOCK(claim.block),
                   "it starts at block %" PRIu32 ", and so leads to the directory %s again",
                   claim.block, escaped(node_path(&fs->volume, owner).text).text);
    else
        check_report_meeting(fs, claim.directory, claim.block);
}

static int follow_link(struct loader *loader, struct claim claim, uint32_t next)
{
    struct fat *fs = loader->fs;
    if (fat_is_link(fs, next))
        return ARRAY_PUSH(&loader->queues[TRUST_SURE], ((struct claim){claim.directory, next}));
    if (next != LINK_END) {
        fat_node(fs, claim.directory)->ending = next == LINK_FREE ? ENDS_FREE : ENDS_INVALID;
        check_report_ending(fs, claim.directory, claim.block);
    }
    return 0;
}

static int claim_directory_block(struct loader *loader, struct claim claim, enum trust turn)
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

    const bool contested = fs->marks[claim.block] & (block.index > 0 ? LINKED_AGAIN : LINKED_ONCE);
    enum trust trust = fs->dialect->trust(&block);
    if (trust == TRUST_SURE && contested)
        trust = TRUST_LIKELY;
    if (trust > turn && claim.block != fs->geometry.first_block)
        return ARRAY_PUSH(&loader->queues[trust], claim);

    if (ARRAY_PUSH(&node->lists->chain, claim.block) != 0)
        return -ENOMEM;
    node->blocks++;
    fs->owners[claim.block] = claim.directory + 1;
    status = fs->dialect->read_entries(&block);
    return status == 0 ? follow_link(loader, claim, block.next) : status;
}

/* An empty file of such a format may name a block that is not its own. */
static bool may_stray(const struct fat *fs, const struct fat_node *node)
{
    return node->size == 0 && fat_has_rule(fs, FAT_STRAY_START);
}

static int take_up(struct loader *loader, node_id id)
{
    struct fat *fs = loader->fs;
    struct fat_node *node = fat_node(fs, id);
    if (may_stray(fs, node) ||
        (node->first == fs->dialect->no_start && fs->dialect->least_blocks == 0))
        return 0;
    if (!fat_is_link(fs, node->first)) {
        node->ending = NEVER_STARTS;
        fat_report(fs, FAT_START_BLOCK, id, NO_BLOCKS,
                   "it starts at block %" PRIu32 ", which holds no file's data", node->first);
        return 0;
    }
    if (node->is_directory)
        return ARRAY_PUSH(&loader->queues[TRUST_SURE], ((struct claim){id, node->first}));
    const struct reach reach = reach_from(loader->reaches, node->first);
    node->blocks = node->borrowed = reach.blocks;
    node->ending = (uint8_t)reach.ending;
    return 0;
}

/* Lets a file have the free-standing blocks among its first `limit`. */
static void claim_chain(struct fat *fs, node_id id, uint64_t limit)
{
    struct fat_node *node = fat_node(fs, id);
    uint32_t block = node->first;
    for (uint32_t index = 0; node->borrowed > 0 && index < limit;
         index++, block = fs->links[block]) {
        if (fat_owner(fs, block) == id)
            continue;
        if (fat_owner(fs, block) != NO_NODE)
            break;
        fs->owners[block] = id + 1;
        node->borrowed--;
    }
}

static void claim_if_exact(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    if (node->ending == ENDS_WELL && node->blocks == chain_blocks_needed(fs, node->size))
        claim_chain(fs, id, node->blocks);
}

static int hear_next(struct loader *loader, enum trust turn)
{
    struct queue *queue = &loader->queues[turn];
    return claim_directory_block(loader, queue->items[queue->next++], turn);
}

static bool is_waiting(const struct loader *loader, enum trust turn)
{
    return loader->queues[turn].next < loader->queues[turn].count;
}

static int read_tree(struct loader *loader)
{
    struct fat *fs = loader->fs;
    int status = 0;
    while (status == 0) {
        if (loader->next_unseen < fs->nodes.count)
            status = take_up(loader, loader->next_unseen++);
        else if (is_waiting(loader, TRUST_SURE))
            status = hear_next(loader, TRUST_SURE);
        else if (is_waiting(loader, TRUST_LIKELY))
            status = hear_next(loader, TRUST_LIKELY);
        else if (is_waiting(loader, TRUST_POSSIBLE))
            status = hear_next(loader, TRUST_POSSIBLE);
        else if (loader->next_unclaimed < fs->nodes.count)
            claim_if_exact(fs, loader->next_unclaimed++);
        else if (is_waiting(loader, TRUST_DOUBTFUL))
            status = hear_next(loader, TRUST_DOUBTFUL);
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
        if (!may_stray(fs, node) || node->first == fs->dialect->no_start)
            continue;
        if (fat_is_link(fs, node->first) && fs->links[node->first] == LINK_END &&
            fat_owner(fs, node->first) == NO_NODE) {
            fs->owners[node->first] = id + 1;
            node->blocks = 1;
        } else {
            fat_report(fs, FAT_STRAY_START, id, NO_BLOCKS,
                       "it is empty, and names block %" PRIu32 ", which is not its own",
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
                                     TRUST_SURE);
    struct directory_block list = {.fs = fs, .directory = ROOT_NODE, .bytes = loader->bytes};
    const int status = disk_read(fs->volume.disk, geometry->root_offset, loader->bytes, length);
    return status == 0 ? fs->dialect->read_entries(&list) : status;
}

int claims_resolve(struct fat *fs)
{
    struct loader loader = {
        .fs = fs, .reaches = reach_measure(fs), .next_unseen = 1, .next_unclaimed = 1};
    int status = loader.reaches != NULL ? read_root(&loader) : -ENOMEM;
    if (status == 0)
        status = read_tree(&loader);
    if (status == 0)
        claim_the_rest(fs);
    for (size_t i = 0; i < COUNT_OF(loader.queues); i++)
        free(loader.queues[i].items);
    free(loader.reaches);
    free(loader.bytes);
    return status;
}
