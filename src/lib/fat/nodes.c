#include "lib/fat/nodes.h"

#include <stdlib.h>

#include "lib/base/status.h"
#include "lib/fat/table.h"

static int save_for_rollback(struct fat *fs, node_id id)
{
    const int status = ARRAY_PUSH(&fs->saved_nodes, ((struct saved_node){id, *fat_node(fs, id)}));
    if (status == 0)
        fat_node(fs, id)->saved_at = (uint32_t)fs->saved_nodes.count;
    return status;
}

int node_need_lists(struct fat *fs, node_id id)
{
    struct fat_node *node = fat_node(fs, id);
    struct node_lists *lists =
        node->lists != &fs->empty_lists ? node->lists : calloc(1, sizeof *lists);
    if (lists != NULL)
        node->lists = lists;
    return lists != NULL ? 0 : -ENOMEM;
}

int node_begin_change(struct fat *fs, node_id id)
{
    if (fat_node(fs, id)->saved_at != 0)
        return 0;
    const int status = first_failure(fat_begin_change(fs), node_need_lists(fs, id));
    return status == 0 ? save_for_rollback(fs, id) : status;
}

int nodes_reserve(struct fat *fs, size_t count)
{
    return ARRAY_RESERVE(&fs->nodes, count) != 0 ? -ENOMEM : name_index_reserve(fs, count);
}

static int make_room_for_a_node(struct fat *fs)
{
    if (fs->first_unused_node != NO_NODE)
        return 0;
    if (nodes_reserve(fs, fs->nodes.count + 1) != 0)
        return -ENOMEM;
    const struct fat_node unused = {.lists = &fs->empty_lists, .parent = NO_NODE, .slot = NO_NODE};
    if (ARRAY_PUSH(&fs->nodes, unused) != 0)
        return -ENOMEM;
    fs->first_unused_node = (node_id)fs->nodes.count - 1;
    return 0;
}

int node_add(struct fat *fs, const struct fat_entry *entry, bool loading, node_id *id)
{
    char *name = strdup(entry->name);
    int status = name != NULL ? make_room_for_a_node(fs) : -ENOMEM;
    *id = fs->first_unused_node;
    if (status == 0 && !loading)
        status = node_begin_change(fs, *id);
    if (status == 0 && entry->is_directory)
        status = node_need_lists(fs, *id);
    if (status != 0) {
        free(name);
        return status;
    }
    struct fat_node *node = fat_node(fs, *id);
    fs->first_unused_node = node->slot;
    *node = (struct fat_node){
        .name = name,
        .lists = node->lists,
        .parent = NO_NODE,
        .size = entry->size,
        .first = entry->first,
        .created = entry->created,
        .modified = entry->modified,
        .accessed = entry->accessed,
        .live = true,
        .is_directory = entry->is_directory,
        .saved_at = node->saved_at,
    };
    return 0;
}

int node_set_name(struct fat *fs, node_id id, const char *name)
{
    struct fat_node *node = fat_node(fs, id);
    char *copy = strdup(name);
    if (copy == NULL)
        return -ENOMEM;
    if (node->name != fs->saved_nodes.items[node->saved_at - 1].node.name)
        free(node->name);
    node->name = copy;
    return 0;
}

/* The caller must have reserved room for the slot in the directory's `slots` array. */
static void fill_slot(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    struct fat_node *directory = fat_node(fs, node->parent);
    while (directory->lists->slots.count <= node->slot)
        directory->lists->slots.items[directory->lists->slots.count++] = NO_NODE;
    directory->lists->slots.items[node->slot] = id;
    directory->lists->children++;
    directory->lists->cursor_rank += node->slot < directory->lists->cursor_slot;
    directory->lists->subdirectories += node->is_directory;
    fs->entries++;
}

int node_attach(struct fat *fs, node_id id, node_id directory, uint32_t slot)
{
    if (ARRAY_RESERVE(&fat_node(fs, directory)->lists->slots, (size_t)slot + 1) != 0)
        return -ENOMEM;
    fat_node(fs, id)->parent = directory;
    fat_node(fs, id)->slot = slot;
    fill_slot(fs, id);
    name_index_add(fs, id);
    return 0;
}

/* `slot` is the lowest of the slots that have just become free. */
static void note_free_slots(struct node_lists *lists, uint32_t slot)
{
    while (lists->slots.count > 0 && lists->slots.items[lists->slots.count - 1] == NO_NODE)
        lists->slots.count--;
    if (slot < lists->lowest_free_slot)
        lists->lowest_free_slot = slot;
}

int nodes_move_down(struct fat *fs, node_id directory, uint32_t first, uint32_t end, uint32_t by)
{
    struct node_lists *lists = fat_node(fs, directory)->lists;
    for (uint32_t slot = first; slot < end; slot++) {
        const node_id id = lists->slots.items[slot];
        if (id == NO_NODE)
            continue;
        struct fat_node *node = fat_node(fs, id);
        if (node->saved_at == 0 && !node->slot_is_saved) {
            if (ARRAY_PUSH(&fs->saved_slots, ((struct saved_slot){id, slot})) != 0)
                return -ENOMEM;
            node->slot_is_saved = true;
        }
        node->slot = slot - by;
        lists->cursor_rank += slot >= lists->cursor_slot && slot - by < lists->cursor_slot;
        lists->slots.items[slot - by] = id;
        lists->slots.items[slot] = NO_NODE;
    }
    note_free_slots(lists, first - by);
    return 0;
}

void node_detach(struct fat *fs, node_id id)
{
    struct fat_node *node = fat_node(fs, id);
    struct fat_node *directory = fat_node(fs, node->parent);
    const bool was_indexed = name_index_remove(fs, id);
    directory->lists->slots.items[node->slot] = NO_NODE;
    note_free_slots(directory->lists, node->slot);
    directory->lists->children--;
    directory->lists->cursor_rank -= node->slot < directory->lists->cursor_slot;
    directory->lists->subdirectories -= node->is_directory;
    fs->entries--;
    node->parent = NO_NODE;

    /* Index another entry with the same name, if there is one. Only flat formats allow changes to a
     * volume with duplicate names, and their roots are short enough to search. */
    if (!was_indexed || !fs->has_duplicate_names || fat_has_directories(fs))
        return;
    for (size_t slot = 0; slot < directory->lists->slots.count; slot++) {
        const node_id other = directory->lists->slots.items[slot];
        if (other != NO_NODE && strcmp(fat_node(fs, other)->name, node->name) == 0)
            name_index_add(fs, other);
    }
}

node_id node_nth_child(struct fat *fs, node_id directory, uint32_t number)
{
    struct node_lists *lists = fat_node(fs, directory)->lists;
    if (number >= lists->children || lists->children == lists->slots.count)
        return node_in_slot(fs, directory, number < lists->children ? number : UINT64_MAX);
    while (lists->cursor_rank > number)
        lists->cursor_rank -= node_in_slot(fs, directory, --lists->cursor_slot) != NO_NODE;
    while (lists->cursor_rank < number ||
           node_in_slot(fs, directory, lists->cursor_slot) == NO_NODE)
        lists->cursor_rank += node_in_slot(fs, directory, lists->cursor_slot++) != NO_NODE;
    return lists->slots.items[lists->cursor_slot];
}

static void free_name_and_lists(struct fat *fs, struct fat_node *node)
{
    free(node->name);
    if (node->lists == &fs->empty_lists)
        return;
    free(node->lists->chain.items);
    free(node->lists->slots.items);
    free(node->lists);
}

static void commit_or_restore_node(struct fat *fs, struct saved_node *saved, bool keep)
{
    struct fat_node *node = fat_node(fs, saved->id);
    const bool was_allocated = node->name != NULL;
    if (node->name != saved->node.name)
        free(keep ? saved->node.name : node->name);
    if (!keep) {
        saved->node.hold_count = node->hold_count;
        *node = saved->node;
    }
    node->saved_at = 0;
    /* If node_add failed, the node is still in the list of unused nodes. Do not add it twice. */
    if (!node->live && was_allocated) {
        free_name_and_lists(fs, node);
        *node = (struct fat_node){
            .lists = &fs->empty_lists, .parent = NO_NODE, .slot = fs->first_unused_node};
        fs->first_unused_node = saved->id;
    }
}

/* Rebuilds the lists after a rollback. The arrays never shrink, so this needs no allocation. */
static void rebuild_lists(struct fat *fs)
{
    fs->entries = 0;
    for (node_id id = 0; id < fs->nodes.count; id++) {
        struct fat_node *node = fat_node(fs, id);
        node->lists->chain.count = node->lists->slots.count = 0;
        node->lists->children = node->lists->subdirectories = node->lists->lowest_free_slot = 0;
        node->lists->cursor_slot = node->lists->cursor_rank = 0;
        if (node->live && node->blocks > node->shared_blocks)
            fs->owners[node->first] = id + 1;
    }
    for (node_id id = 0; id < fs->nodes.count; id++) {
        if (node_is_attached(fat_node(fs, id)))
            fill_slot(fs, id);
    }
    name_index_rebuild(fs);
}

void nodes_end_transaction(struct fat *fs, bool keep)
{
    for (size_t i = 0; i < fs->saved_nodes.count; i++)
        commit_or_restore_node(fs, &fs->saved_nodes.items[i], keep);
    /* These come second, because a slot was saved before any whole copy of its node. */
    for (size_t i = 0; i < fs->saved_slots.count; i++) {
        struct fat_node *node = fat_node(fs, fs->saved_slots.items[i].id);
        node->slot_is_saved = false;
        node->slot = keep ? node->slot : fs->saved_slots.items[i].slot;
    }
    if (!keep && fs->saved_nodes.count + fs->saved_slots.count > 0)
        rebuild_lists(fs);
    fs->saved_nodes.count = fs->saved_slots.count = 0;
}

void nodes_free(struct fat *fs)
{
    nodes_end_transaction(fs, true);
    for (node_id id = 0; id < fs->nodes.count; id++)
        free_name_and_lists(fs, fat_node(fs, id));
    free(fs->nodes.items);
    free(fs->name_cells);
    free(fs->saved_nodes.items);
    free(fs->saved_slots.items);
}
