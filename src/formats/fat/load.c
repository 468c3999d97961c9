/* Finds the tree, and gives each block to one node.
 *
 * When two chains lead to one block, the first to claim it owns it. So claims are heard in order
 * of credibility, and what the damage did not touch comes out whole:
 *
 *   1. directory blocks that look right, those that only one link leads to first;
 *   2. files whose chains have exactly the right length;
 *   3. directory blocks that do not look right;
 *   4. other files, as far as their sizes need;
 *   5. the rest of those files' chains, and empty files where these may name any block.
 *
 * Each block is claimed once, and nothing recurses. */
#include "formats/fat/load.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "base/escape.h"
#include "base/status.h"
#include "formats/fat/chain.h"
#include "formats/fat/check.h"
#include "formats/fat/findings.h"
#include "formats/fat/nodes.h"
#include "formats/fat/reach.h"
#include "formats/fat/table.h"
#include "volume/path.h"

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

enum { READ_AHEAD_BYTES = 32 * 1024 };

int fat_read_header(struct fat *fs, uint32_t block, uint8_t *bytes, size_t length)
{
    const uint64_t offset = fat_block_offset(fs, block);
    if (fs->geometry.block_bytes > READ_AHEAD_BYTES / 8)
        return disk_read(fs->volume.disk, offset, bytes, length);
    if (offset < fs->read_ahead.offset ||
        offset - fs->read_ahead.offset > READ_AHEAD_BYTES - length) {
        fs->read_ahead.offset = offset;
        const int status =
            disk_read(fs->volume.disk, offset, fs->read_ahead.bytes, READ_AHEAD_BYTES);
        if (status != 0)
            return status;
    }
    memcpy(bytes, fs->read_ahead.bytes + (offset - fs->read_ahead.offset), length);
    return 0;
}

int fat_found_entry(const struct directory_block *block, const struct fat_entry *entry, node_id *id)
{
    struct fat *fs = block->fs;
    int status = node_add(fs, entry, true, id);
    if (status == 0)
        status = node_attach(fs, *id, block->directory, entry->slot);
    if (status != 0 || !fs->has_twins)
        return status;
    const node_id twin = node_lookup(fs, block->directory, entry->name);
    if (twin != *id)
        fat_find(fs, fat_has_rule(fs, FAT_DUPLICATE_NAME) ? FAT_DUPLICATE_NAME : FAT_REPEATED_NAME,
                 *id, NO_BLOCKS, "entry %" PRIu32 " has the same name as entry %" PRIu32,
                 entry->slot, fat_node(fs, twin)->slot);
    return 0;
}

int fat_found_listed_file(const struct directory_block *block, uint32_t slot, const uint8_t *name,
                          size_t name_bytes, uint32_t size, uint32_t first)
{
    struct fat_entry entry = {.slot = slot, .size = size, .first = first};
    memcpy(entry.name, name, name_bytes);
    node_id id;
    const int status = fat_found_entry(block, &entry, &id);
    if (status == 0 && strlen(entry.name) == name_bytes)
        fat_find_bad_name(block->fs, id, "has no NUL");
    return status;
}

static void refuse_claim(struct fat *fs, struct claim claim)
{
    struct fat_node *node = fat_node(fs, claim.directory);
    const node_id owner = fat_owner(fs, claim.block);
    node->ending = owner == claim.directory ? ENDS_IN_LOOP : ENDS_IN_OTHER;
    if (node->blocks == 0 && fat_node(fs, owner)->is_directory)
        fat_find(fs, FAT_DIRECTORY_CYCLE, claim.directory, ONE_BLOCK(claim.block),
                 "it starts at block %" PRIu32 ", and so leads to the directory %s again",
                 claim.block, shown(node_path(&fs->volume, owner).text).text);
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

static int hear_claim(struct loader *loader, struct claim claim, enum trust turn)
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
        fat_find(fs, FAT_START_BLOCK, id, NO_BLOCKS,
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
    return hear_claim(loader, queue->items[queue->next++], turn);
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
            fat_find(fs, FAT_STRAY_START, id, NO_BLOCKS,
                     "it is empty, and names block %" PRIu32 ", which is not its own", node->first);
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
        return hear_claim(loader, (struct claim){ROOT_NODE, geometry->first_block}, TRUST_SURE);
    struct directory_block list = {.fs = fs, .directory = ROOT_NODE, .bytes = loader->bytes};
    const int status = disk_read(fs->volume.disk, geometry->root_offset, loader->bytes, length);
    return status == 0 ? fs->dialect->read_entries(&list) : status;
}

/* Nearly every chain is a node's. Knowing that saves growing, and so touching, memory twice over.
 */
static int reserve_for_chains(struct fat *fs)
{
    size_t chains = 0;
    for (uint32_t block = 0; block < fs->geometry.block_count; block++)
        chains += fs->links[block] == LINK_END;
    return nodes_reserve(fs, chains + 1);
}

static int read_everything(struct fat *fs)
{
    struct loader loader = {
        .fs = fs, .reaches = reach_measure(fs), .next_unseen = 1, .next_unclaimed = 1};
    uint8_t ahead[READ_AHEAD_BYTES];
    fs->read_ahead.bytes = ahead;
    fs->read_ahead.offset = UINT64_MAX;
    int status = loader.reaches != NULL ? read_root(&loader) : -ENOMEM;
    if (status == 0)
        status = read_tree(&loader);
    if (status == 0) {
        claim_the_rest(fs);
        check_chains(fs);
    }
    for (size_t i = 0; i < COUNT_OF(loader.queues); i++)
        free(loader.queues[i].items);
    fs->read_ahead.bytes = NULL;
    free(loader.reaches);
    free(loader.bytes);
    return status;
}

int fat_load(struct fat *fs, const struct fat_dialect *dialect, struct disk *disk)
{
    *fs = (struct fat){.volume = {dialect->format, &fat_ops, disk, false, 0},
                       .dialect = dialect,
                       .first_unused_node = NO_NODE};
    int status = dialect->read_header(fs);
    if (fs->volume.geometry_lost)
        fs->geometry = (struct fat_geometry){.block_bytes = 1};

    node_id root;
    const struct fat_entry entry = {.first = fs->geometry.first_block, .is_directory = true};
    if (status == 0)
        status = node_add(fs, &entry, true, &root);
    if (status == 0)
        status = table_load(fs);
    if (status == 0)
        status = reserve_for_chains(fs);
    if (status == 0 && !fs->volume.geometry_lost)
        status = read_everything(fs);
    return first_failure(status, fs->findings.status);
}

void fat_unload(struct fat *fs)
{
    nodes_free(fs);
    table_free(fs);
    report_free(&fs->findings);
}

int fat_reload(struct fat *fs)
{
    const int status = table_flush(fs);
    if (status != 0)
        return status;
    const struct fat before = *fs;
    fat_unload(fs);
    const int loaded = fat_load(fs, before.dialect, before.volume.disk);
    fs->volume.now = before.volume.now;
    return loaded;
}
