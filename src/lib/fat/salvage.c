/* Brings lost chains back into the tree, as directories where the format can tell that they were,
 * and else as files. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/check.h"
#include "lib/fat/directory.h"
#include "lib/fat/findings.h"
#include "lib/fat/naming.h"
#include "lib/fat/nodes.h"
#include "lib/fat/repair.h"
#include "lib/fat/table.h"

/* Marks the blocks of a chain that has been gathered, until a node takes them. */
#define GATHERED (ROOT_NODE + 1)

struct salvage {
    struct fat_repair *repair;
    struct fat *fs;
    uint8_t *bytes; /* of one block */
    uint32_t head;
    ARRAY(uint32_t) chain; /* from there */
    struct lost_chain lost;
    bool done; /* for this round */
};

void fat_lost_entry(struct fat *fs, struct lost_chain *lost, uint32_t block)
{
    if (!fat_is_link(fs, block))
        return;
    fs->marks[block] |= NAMED_BY_LOST;
    lost->names_lost_block |= fat_is_lost(fs, block);
}

static int examine(struct salvage *salvage, uint32_t block)
{
    struct fat *fs = salvage->fs;
    salvage->lost = (struct lost_chain){.kind = LOST_DATA, .parent_block = LINK_END};
    const int status = disk_read(fs->volume.disk, fat_block_offset(fs, block), salvage->bytes,
                                 fs->geometry.block_bytes);
    if (status == 0 && fat_has_directories(fs))
        fs->dialect->examine_lost(
            &(struct directory_block){fs, NO_NODE, 0, block, salvage->bytes, fs->links[block]},
            &salvage->lost);
    return status;
}

/* Lists the lost blocks from `head` on, at most `limit`, and ends the chain after them. */
static int gather(struct salvage *salvage, uint32_t head, uint64_t limit)
{
    struct fat *fs = salvage->fs;
    salvage->head = head;
    salvage->chain.count = 0;
    uint32_t last = head;
    for (uint32_t block = head;
         fat_is_link(fs, block) && fat_is_lost(fs, block) && salvage->chain.count < limit;
         block = fs->links[block]) {
        if (ARRAY_PUSH(&salvage->chain, block) != 0)
            return -ENOMEM;
        fs->owners[block] = GATHERED;
        last = block;
    }
    return table_set(fs, last, LINK_END);
}

static int free_chain(struct salvage *salvage, const struct rule *kind, const char *reason)
{
    fat_tell(salvage->fs, salvage->repair->changes, kind, NO_NODE,
             "freed the chain of %zu from block %" PRIu32 ", since %s", salvage->chain.count,
             salvage->head, reason);
    int status = 0;
    for (size_t i = 0; status == 0 && i < salvage->chain.count; i++)
        status = table_set(salvage->fs, salvage->chain.items[i], LINK_FREE);
    return status;
}

/* Puts the gathered chain after the blocks that the node has. */
static int append_chain(struct salvage *salvage, node_id id)
{
    struct fat *fs = salvage->fs;
    struct fat_node *node = fat_node(fs, id);
    int status = node_touch(fs, id);
    if (status == 0)
        status = chain_list(fs, id);
    if (status == 0 && node->blocks > 0)
        status = table_set(fs, node->lists->chain.items[node->blocks - 1], salvage->head);
    else if (status == 0)
        node->first = salvage->head;
    node->blocks += (uint32_t)salvage->chain.count;
    return status == 0 && node->is_directory ? ARRAY_PUSH(&salvage->repair->regained, node->first)
                                             : status;
}

static node_id directory_starting_at(const struct fat *fs, uint32_t block)
{
    const node_id owner = block < fs->geometry.block_count ? fat_owner(fs, block) : NO_NODE;
    const bool fits = owner != NO_NODE && fat_node(fs, owner)->is_directory &&
                      fat_node(fs, owner)->first == block;
    return fits ? owner : NO_NODE;
}

/* Gives the gathered chain an entry. With `needs_head` it gets a new first block too. */
static int adopt(struct salvage *salvage, bool needs_head)
{
    struct fat *fs = salvage->fs;
    struct fat_entry *entry = &salvage->lost.entry;
    const node_id named_parent = directory_starting_at(fs, salvage->lost.parent_block);
    const node_id parent = named_parent != NO_NODE ? named_parent : ROOT_NODE;
    if (directory_check_room(fs, parent, needs_head) != 0)
        return free_chain(salvage, &repair_lost, "there is no room for an entry");
    if (entry->name[0] == '\0' && entry->is_directory)
        snprintf(entry->name, sizeof entry->name, "dir~%u", ++salvage->repair->last_number);
    repair_fit_name(salvage->repair, parent, entry->name);
    entry->created = entry->modified = entry->accessed = fs->volume.now;

    node_id id = NO_NODE;
    int status = needs_head
                     ? fat_create(&fs->volume, parent, entry->name, entry->is_directory, 0, &id)
                     : directory_make_slot(fs, parent, &entry->slot);
    if (status == 0 && !needs_head)
        status = node_add(fs, entry, false, &id);
    if (status == 0)
        status = append_chain(salvage, id);
    if (status != 0)
        return status;
    fat_node(fs, id)->size = entry->size;
    status = needs_head ? fat_store(fs, id) : directory_link(fs, id, parent, entry->slot);
    fat_tell(fs, salvage->repair->changes, &repair_guessed, id,
             "a new %s for the lost chain from block %" PRIu32,
             entry->is_directory ? "directory" : "file", salvage->head);
    return status;
}

static int salvage_directory(struct salvage *salvage, uint32_t head)
{
    struct fat *fs = salvage->fs;
    const int status = gather(salvage, head, UINT64_MAX);
    if (status != 0)
        return status;
    salvage->lost.entry.is_directory = true;
    const node_id broken = directory_starting_at(fs, salvage->repair->broken_directory);
    if (salvage->lost.kind == LOST_DIRECTORY || broken == NO_NODE)
        return adopt(salvage, salvage->lost.kind == LOST_SLOTS);
    fat_tell(fs, salvage->repair->changes, &repair_guessed, broken,
             "given the lost entries from block %" PRIu32 ", since its own chain was broken", head);
    /* Its slots are not known until the next load, so nothing more may be added to it now. */
    salvage->repair->broken_directory = LINK_END;
    salvage->done = true;
    return append_chain(salvage, broken);
}

/* Adopts each lost directory block that has none of these marks. */
static int salvage_directories_without(struct salvage *salvage, unsigned marks, bool *found)
{
    struct fat *fs = salvage->fs;
    int status = 0;
    for (uint32_t block = fs->geometry.first_link;
         status == 0 && !salvage->done && block < fs->geometry.block_count; block++) {
        if (!fat_is_lost(fs, block) || (fs->marks[block] & marks) ||
            !(fs->marks[block] & LOST_DIRECTORY_BLOCK))
            continue;
        status = examine(salvage, block);
        if (status == 0)
            status = salvage_directory(salvage, block);
        *found = true;
        /* These name each other in a cycle, and adopting one reaches the rest. */
        salvage->done |= fs->marks[block] & NAMED_BY_LOST;
    }
    return status;
}

/* A directory whose entry calls it a file loses all its children. Its first block gives it away: it
 * names the right parent, and blocks that nobody has. */
static int unmask_directories(struct salvage *salvage, bool *found)
{
    struct fat *fs = salvage->fs;
    int status = 0;
    for (node_id id = 1; status == 0 && id < fs->nodes.count; id++) {
        struct fat_node *node = fat_node(fs, id);
        if (node->is_directory || node->size == 0)
            continue;
        status = examine(salvage, node->first);
        if (status != 0 || salvage->lost.kind != LOST_DIRECTORY ||
            !salvage->lost.names_lost_block ||
            salvage->lost.parent_block != fat_node(fs, node->parent)->first)
            continue;
        fat_tell(fs, salvage->repair->changes, &repair_changed, id,
                 "a directory again, since it holds the entries of lost files");
        *found = true;
        status =
            first_failure(node_touch(fs, id), ARRAY_PUSH(&salvage->repair->regained, node->first));
        node->is_directory = true;
        if (status == 0)
            status = fat_store(fs, id);
    }
    return status;
}

int store_regained_directories(struct fat_repair *repair)
{
    int status = 0;
    while (status == 0 && repair->regained.count > 0) {
        const node_id id =
            directory_starting_at(repair->fs, repair->regained.items[--repair->regained.count]);
        status = id != NO_NODE ? fat_store(repair->fs, id) : 0;
    }
    return status;
}

static int find_directories(struct salvage *salvage, bool *found)
{
    struct fat *fs = salvage->fs;
    int status = unmask_directories(salvage, found);
    if (*found)
        return status;
    for (uint32_t block = fs->geometry.first_link; status == 0 && block < fs->geometry.block_count;
         block++) {
        if (!fat_is_lost(fs, block))
            continue;
        status = examine(salvage, block);
        if (salvage->lost.kind == LOST_DIRECTORY || salvage->lost.kind == LOST_SLOTS)
            fs->marks[block] |= LOST_DIRECTORY_BLOCK;
    }
    if (status == 0)
        status = salvage_directories_without(salvage, LINKED_ONCE | NAMED_BY_LOST, found);
    if (status == 0 && !*found)
        status = salvage_directories_without(salvage, LINKED_ONCE, found);
    return status;
}

static int holds_data(struct salvage *salvage, bool *has_data)
{
    struct fat *fs = salvage->fs;
    int status = 0;
    for (size_t i = 0; status == 0 && !*has_data && i < salvage->chain.count; i++) {
        status = disk_read(fs->volume.disk, fat_block_offset(fs, salvage->chain.items[i]),
                           salvage->bytes, fs->geometry.block_bytes);
        *has_data = !all_zero(salvage->bytes, fs->geometry.block_bytes);
    }
    return status;
}

static int salvage_file(struct salvage *salvage, uint32_t head)
{
    struct fat *fs = salvage->fs;
    const uint32_t block_bytes = fs->geometry.block_bytes;
    struct fat_entry *entry = &salvage->lost.entry;
    bool has_data = false;
    int status = examine(salvage, head);
    if (status == 0)
        status = gather(salvage, head, UINT32_MAX / block_bytes);
    if (status == 0)
        status = holds_data(salvage, &has_data);
    if (status != 0)
        return status;
    if (!has_data)
        return free_chain(salvage, &repair_guessed,
                          "it holds only zeros, though a file may have had them");

    const bool has_header = salvage->lost.kind == LOST_FILE;
    if (!has_header)
        salvage->lost = (struct lost_chain){.parent_block = LINK_END};
    if (!has_header || chain_blocks_needed(fs, entry->size) != salvage->chain.count)
        entry->size = (uint32_t)((salvage->chain.count - has_header) * block_bytes);
    return adopt(salvage, !has_header && fs->dialect->header_blocks > 0);
}

static int find_files(struct salvage *salvage)
{
    struct fat *fs = salvage->fs;
    int status = 0;
    /* First from the heads. What is left then goes round in loops, or was too long for one file. */
    for (int heads_only = 1; heads_only >= 0; heads_only--) {
        for (uint32_t block = fs->geometry.first_link;
             status == 0 && block < fs->geometry.block_count; block++) {
            if (fat_is_lost(fs, block) && !(heads_only && (fs->marks[block] & LINKED_ONCE)))
                status = salvage_file(salvage, block);
        }
    }
    return status;
}

/* With `found` it looks for directories, and without for files. */
static int run(struct fat_repair *repair, bool *found)
{
    struct salvage salvage = {
        .repair = repair, .fs = repair->fs, .bytes = malloc(repair->fs->geometry.block_bytes)};
    int status = -ENOMEM;
    if (salvage.bytes != NULL)
        status = found != NULL ? find_directories(&salvage, found) : find_files(&salvage);
    free(salvage.chain.items);
    free(salvage.bytes);
    return status;
}

int salvage_directories(struct fat_repair *repair, bool *found)
{
    return run(repair, found);
}

int salvage_files(struct fat_repair *repair)
{
    return run(repair, NULL);
}
