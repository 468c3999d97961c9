/* Adds lost chains to the tree again. A chain becomes a directory if the format recognises its
 * first block as part of a directory. Every other chain becomes a file. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/check.h"
#include "lib/fat/directory.h"
#include "lib/fat/naming.h"
#include "lib/fat/nodes.h"
#include "lib/fat/repair.h"
#include "lib/fat/repair_common.h"
#include "lib/fat/table.h"

/* Stored in `owners` for the blocks of a collected chain, so that they no longer count as lost. */
#define COLLECTED (ROOT_NODE + 1)

struct salvage {
    struct fat_repair *repair;
    struct fat *fs;
    uint8_t *bytes;         /* a buffer for one block */
    uint32_t head;          /* the first block of the chain that is being recovered */
    ARRAY(uint32_t) chain;  /* all the blocks of that chain */
    struct lost_chain lost; /* what the format found in the first block */
    bool done;              /* nothing more may be recovered in this round */
};

void fat_note_lost_entry(struct fat *fs, struct lost_chain *lost, uint32_t block)
{
    if (!fat_is_link(fs, block))
        return;
    fs->marks[block] |= CHILD_OF_LOST_DIRECTORY;
    lost->has_lost_child |= fat_is_lost(fs, block);
}

/* Reads a block, and asks the format what it holds. The answer goes into `salvage->lost`. */
static int examine_block(struct salvage *salvage, uint32_t block)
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

/* Collects at most `limit` lost blocks, starting at `head`. Ends the chain after the last of them.
 */
static int collect_chain(struct salvage *salvage, uint32_t head, uint64_t limit)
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
        fs->owners[block] = COLLECTED;
        last = block;
    }
    return table_set(fs, last, LINK_END);
}

static int free_chain(struct salvage *salvage)
{
    int status = 0;
    for (size_t i = 0; status == 0 && i < salvage->chain.count; i++)
        status = table_set(salvage->fs, salvage->chain.items[i], LINK_FREE);
    return status;
}

/* Appends the collected chain to the node's own chain. */
static int append_chain(struct salvage *salvage, node_id id)
{
    struct fat *fs = salvage->fs;
    struct fat_node *node = fat_node(fs, id);
    int status = node_begin_change(fs, id);
    if (status == 0)
        status = chain_list(fs, id);
    if (status == 0 && node->blocks > 0)
        status = table_set(fs, node->lists->chain.items[node->blocks - 1], salvage->head);
    else if (status == 0)
        node->first = salvage->head;
    node->blocks += (uint32_t)salvage->chain.count;
    return status == 0 && node->is_directory ? ARRAY_PUSH(&salvage->repair->recovered, node->first)
                                             : status;
}

/* Returns the directory whose first block is `block`, or NO_NODE. */
static node_id directory_starting_at(const struct fat *fs, uint32_t block)
{
    const node_id owner = block < fs->geometry.block_count ? fat_owner(fs, block) : NO_NODE;
    const bool fits = owner != NO_NODE && fat_node(fs, owner)->is_directory &&
                      fat_node(fs, owner)->first == block;
    return fits ? owner : NO_NODE;
}

/* Creates a directory entry for the collected chain. With `needs_head`, the chain also gets a new
 * first block. If there is no room for the entry, frees the chain. */
static int create_entry(struct salvage *salvage, bool needs_head)
{
    struct fat *fs = salvage->fs;
    struct fat_entry *entry = &salvage->lost.entry;
    const node_id named_parent = directory_starting_at(fs, salvage->lost.parent_block);
    const node_id parent = named_parent != NO_NODE ? named_parent : ROOT_NODE;
    if (directory_check_room(fs, parent, needs_head) != 0) {
        fat_report_change(salvage->repair, NO_NODE, CHANGE_FREED_NO_ROOM, salvage->chain.count,
                          salvage->head);
        return free_chain(salvage);
    }
    if (entry->name[0] == '\0' && entry->is_directory)
        snprintf(entry->name, sizeof entry->name, "dir~%u", ++salvage->repair->last_number);
    repair_make_name_unique(salvage->repair, parent, entry->name);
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
    status = needs_head ? fat_write_entry(fs, id) : directory_link(fs, id, parent, entry->slot);
    if (entry->is_directory)
        fat_report_change(salvage->repair, id, CHANGE_DIRECTORY_CREATED, salvage->head);
    else
        fat_report_change(salvage->repair, id, CHANGE_FILE_CREATED, salvage->head);
    return status;
}

static int salvage_directory(struct salvage *salvage, uint32_t head)
{
    struct fat *fs = salvage->fs;
    const int status = collect_chain(salvage, head, UINT64_MAX);
    if (status != 0)
        return status;
    salvage->lost.entry.is_directory = true;
    const node_id broken = directory_starting_at(fs, salvage->repair->broken_directory);
    if (salvage->lost.kind == LOST_DIRECTORY || broken == NO_NODE)
        return create_entry(salvage, salvage->lost.kind == LOST_SLOTS);
    fat_report_change(salvage->repair, broken, CHANGE_GIVEN_LOST_ENTRIES, head);
    /* The directory's new slots are unknown until the next load, so this round must stop here. */
    salvage->repair->broken_directory = LINK_END;
    salvage->done = true;
    return append_chain(salvage, broken);
}

/* Recovers each lost directory block that has none of these marks. */
static int salvage_directories_without(struct salvage *salvage, unsigned marks, bool *found)
{
    struct fat *fs = salvage->fs;
    int status = 0;
    for (uint32_t block = fs->geometry.first_link;
         status == 0 && !salvage->done && block < fs->geometry.block_count; block++) {
        if (!fat_is_lost(fs, block) || (fs->marks[block] & marks) ||
            !(fs->marks[block] & LOST_DIRECTORY_BLOCK))
            continue;
        status = examine_block(salvage, block);
        if (status == 0)
            status = salvage_directory(salvage, block);
        *found = true;
        /* This directory may be in a cycle of lost directories. The next load reaches the others
         * through it. */
        salvage->done |= fs->marks[block] & CHILD_OF_LOST_DIRECTORY;
    }
    return status;
}

/* If a directory's entry says that it is a file, all its children are lost. Such a "file" is
 * changed back when its first block is a directory block that names the right parent and some lost
 * blocks. */
static int restore_directory_types(struct salvage *salvage, bool *found)
{
    struct fat *fs = salvage->fs;
    int status = 0;
    for (node_id id = 1; status == 0 && id < fs->nodes.count; id++) {
        struct fat_node *node = fat_node(fs, id);
        if (node->is_directory || node->size == 0)
            continue;
        status = examine_block(salvage, node->first);
        if (status != 0 || salvage->lost.kind != LOST_DIRECTORY || !salvage->lost.has_lost_child ||
            salvage->lost.parent_block != fat_node(fs, node->parent)->first)
            continue;
        fat_report_change(salvage->repair, id, CHANGE_MADE_DIRECTORY);
        *found = true;
        status = first_failure(node_begin_change(fs, id),
                               ARRAY_PUSH(&salvage->repair->recovered, node->first));
        node->is_directory = true;
        if (status == 0)
            status = fat_write_entry(fs, id);
    }
    return status;
}

int store_recovered_directories(struct fat_repair *repair)
{
    int status = 0;
    while (status == 0 && repair->recovered.count > 0) {
        const node_id id =
            directory_starting_at(repair->fs, repair->recovered.items[--repair->recovered.count]);
        status = id != NO_NODE ? fat_write_entry(repair->fs, id) : 0;
    }
    return status;
}

static int find_directories(struct salvage *salvage, bool *found)
{
    struct fat *fs = salvage->fs;
    int status = restore_directory_types(salvage, found);
    if (*found)
        return status;
    for (uint32_t block = fs->geometry.first_link; status == 0 && block < fs->geometry.block_count;
         block++) {
        if (!fat_is_lost(fs, block))
            continue;
        status = examine_block(salvage, block);
        if (salvage->lost.kind == LOST_DIRECTORY || salvage->lost.kind == LOST_SLOTS)
            fs->marks[block] |= LOST_DIRECTORY_BLOCK;
    }
    if (status == 0)
        status = salvage_directories_without(salvage, LINKED_ONCE | CHILD_OF_LOST_DIRECTORY, found);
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
    int status = examine_block(salvage, head);
    if (status == 0)
        status = collect_chain(salvage, head, UINT32_MAX / block_bytes);
    if (status == 0)
        status = holds_data(salvage, &has_data);
    if (status != 0)
        return status;
    if (!has_data) {
        fat_report_change(salvage->repair, NO_NODE, CHANGE_FREED_ZEROS, salvage->chain.count,
                          salvage->head);
        return free_chain(salvage);
    }

    const bool has_header = salvage->lost.kind == LOST_FILE;
    if (!has_header)
        salvage->lost = (struct lost_chain){.parent_block = LINK_END};
    if (!has_header || chain_blocks_needed(fs, entry->size) != salvage->chain.count)
        entry->size = (uint32_t)((salvage->chain.count - has_header) * block_bytes);
    return create_entry(salvage, !has_header && fs->dialect->header_blocks > 0);
}

static int find_files(struct salvage *salvage)
{
    struct fat *fs = salvage->fs;
    int status = 0;
    /* The first pass starts only at the first block of a chain. The second pass takes the rest:
     * chains that loop, and chains that were too long for one file. */
    for (int heads_only = 1; heads_only >= 0; heads_only--) {
        for (uint32_t block = fs->geometry.first_link;
             status == 0 && block < fs->geometry.block_count; block++) {
            if (fat_is_lost(fs, block) && !(heads_only && (fs->marks[block] & LINKED_ONCE)))
                status = salvage_file(salvage, block);
        }
    }
    return status;
}

/* Recovers files if `found` is NULL. Otherwise recovers directories. */
static int run_salvage(struct fat_repair *repair, bool *found)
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
    return run_salvage(repair, found);
}

int salvage_files(struct fat_repair *repair)
{
    return run_salvage(repair, NULL);
}
