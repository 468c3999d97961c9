#include "formats/fat/nodes.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/status.h"
#include "formats/fat/table.h"

enum { FIRST_NAME_CELLS = 256 };

static uint32_t hash_name(node_id directory, const char *name)
{
    const uint64_t hash = hash_bytes(HASH_START + directory * HASH_START, name, strlen(name));
    return (uint32_t)(hash ^ hash >> 32);
}

/* The cell that holds this name, or the empty one where it belongs. A cell's hash is compared
 * first, since looking at a node is what takes the time. */
static struct name_cell *cell_for(const struct fat *fs, uint32_t hash, node_id directory,
                                  const char *name)
{
    const size_t mask = fs->name_cell_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        struct name_cell *cell = &fs->name_cells[at];
        if (cell->id == ROOT_NODE ||
            (cell->hash == hash && fat_node(fs, cell->id)->parent == directory &&
             strcmp(fat_node(fs, cell->id)->name, name) == 0))
            return cell;
    }
}

node_id node_lookup(const struct fat *fs, node_id directory, const char *name)
{
    const node_id id = cell_for(fs, hash_name(directory, name), directory, name)->id;
    return id != ROOT_NODE ? id : NO_NODE;
}

/* Returns whether it was there. */
static bool unindex_name(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    struct name_cell *cells = fs->name_cells;
    const size_t mask = fs->name_cell_count - 1;
    size_t gap =
        (size_t)(cell_for(fs, hash_name(node->parent, node->name), node->parent, node->name) -
                 cells);
    if (cells[gap].id != id)
        return false;
    /* Cells that were pushed past the gap move back into it, so that no search stops short. */
    for (size_t at = (gap + 1) & mask; cells[at].id != ROOT_NODE; at = (at + 1) & mask) {
        if (((at - cells[at].hash) & mask) >= ((at - gap) & mask)) {
            cells[gap] = cells[at];
            gap = at;
        }
    }
    cells[gap].id = ROOT_NODE;
    return true;
}

/* Of siblings with one name, only the first is in the index. */
static void index_name(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    const uint32_t hash = hash_name(node->parent, node->name);
    struct name_cell *cell = cell_for(fs, hash, node->parent, node->name);
    fs->has_twins |= cell->id != ROOT_NODE;
    if (cell->id == ROOT_NODE || fat_node(fs, cell->id)->slot > node->slot)
        *cell = (struct name_cell){hash, id};
}

static bool is_attached(const struct fat_node *node)
{
    return node->live && node->parent != NO_NODE;
}

static void index_all_names(struct fat *fs)
{
    memset(fs->name_cells, 0, fs->name_cell_count * sizeof *fs->name_cells);
    for (node_id id = 0; id < fs->nodes.count; id++) {
        if (is_attached(fat_node(fs, id)))
            index_name(fs, id);
    }
}

static int save(struct fat *fs, node_id id)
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
        node->lists != &fs->no_lists ? node->lists : calloc(1, sizeof *lists);
    if (lists != NULL)
        node->lists = lists;
    return lists != NULL ? 0 : -ENOMEM;
}

int node_touch(struct fat *fs, node_id id)
{
    if (fat_node(fs, id)->saved_at != 0)
        return 0;
    const int status = first_failure(fat_begin_change(fs), node_need_lists(fs, id));
    return status == 0 ? save(fs, id) : status;
}

/* Keeps a quarter of the cells empty. */
static int fit_name_index(struct fat *fs, size_t names)
{
    size_t count = fs->name_cell_count > 0 ? fs->name_cell_count : FIRST_NAME_CELLS;
    while (names > count / 4 * 3)
        count *= 2;
    if (count == fs->name_cell_count)
        return 0;
    struct name_cell *cells = count < NO_NODE ? calloc(count, sizeof *cells) : NULL;
    if (cells == NULL)
        return -ENOMEM;
    for (size_t i = 0; i < fs->name_cell_count; i++) {
        size_t at = fs->name_cells[i].hash & (count - 1);
        if (fs->name_cells[i].id == ROOT_NODE)
            continue;
        while (cells[at].id != ROOT_NODE)
            at = (at + 1) & (count - 1);
        cells[at] = fs->name_cells[i];
    }
    free(fs->name_cells);
    fs->name_cells = cells;
    fs->name_cell_count = count;
    return 0;
}

int nodes_reserve(struct fat *fs, size_t count)
{
    return ARRAY_RESERVE(&fs->nodes, count) != 0 ? -ENOMEM : fit_name_index(fs, count);
}

static int make_room_for_a_node(struct fat *fs)
{
    if (fs->first_unused_node != NO_NODE)
        return 0;
    if (nodes_reserve(fs, fs->nodes.count + 1) != 0)
        return -ENOMEM;
    const struct fat_node unused = {.lists = &fs->no_lists, .parent = NO_NODE, .slot = NO_NODE};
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
        status = node_touch(fs, *id);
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

/* The directory has room for the slot. */
static void fill_slot(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    struct fat_node *directory = fat_node(fs, node->parent);
    while (directory->lists->slots.count <= node->slot)
        directory->lists->slots.items[directory->lists->slots.count++] = NO_NODE;
    directory->lists->slots.items[node->slot] = id;
    directory->lists->children++;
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
    index_name(fs, id);
    return 0;
}

void node_detach(struct fat *fs, node_id id)
{
    struct fat_node *node = fat_node(fs, id);
    struct fat_node *directory = fat_node(fs, node->parent);
    const bool was_indexed = unindex_name(fs, id);
    directory->lists->slots.items[node->slot] = NO_NODE;
    while (directory->lists->slots.count > 0 &&
           directory->lists->slots.items[directory->lists->slots.count - 1] == NO_NODE)
        directory->lists->slots.count--;
    directory->lists->children--;
    directory->lists->subdirectories -= node->is_directory;
    if (node->slot < directory->lists->lowest_free_slot)
        directory->lists->lowest_free_slot = node->slot;
    fs->entries--;
    node->parent = NO_NODE;

    /* Only the flat formats let a volume with twins be written, and their lists are short. */
    if (!was_indexed || !fs->has_twins || fat_has_directories(fs))
        return;
    for (size_t slot = 0; slot < directory->lists->slots.count; slot++) {
        const node_id other = directory->lists->slots.items[slot];
        if (other != NO_NODE && strcmp(fat_node(fs, other)->name, node->name) == 0)
            index_name(fs, other);
    }
}

static void free_parts(struct fat *fs, struct fat_node *node)
{
    free(node->name);
    if (node->lists == &fs->no_lists)
        return;
    free(node->lists->chain.items);
    free(node->lists->slots.items);
    free(node->lists);
}

static void settle_node(struct fat *fs, struct saved_node *saved, bool keep)
{
    struct fat_node *node = fat_node(fs, saved->id);
    const bool was_taken = node->name != NULL;
    if (node->name != saved->node.name)
        free(keep ? saved->node.name : node->name);
    if (!keep) {
        saved->node.holds = node->holds;
        *node = saved->node;
    }
    node->saved_at = 0;
    /* One whose adding failed is still among the unused. */
    if (!node->live && was_taken) {
        free_parts(fs, node);
        *node = (struct fat_node){
            .lists = &fs->no_lists, .parent = NO_NODE, .slot = fs->first_unused_node};
        fs->first_unused_node = saved->id;
    }
}

/* Arrays never shrink, so there is room for what they held before. */
static void derive_again(struct fat *fs)
{
    fs->entries = 0;
    for (node_id id = 0; id < fs->nodes.count; id++) {
        struct fat_node *node = fat_node(fs, id);
        node->lists->chain.count = node->lists->slots.count = 0;
        node->lists->children = node->lists->subdirectories = node->lists->lowest_free_slot = 0;
        if (node->live && node->blocks > node->borrowed)
            fs->owners[node->first] = id + 1;
    }
    for (node_id id = 0; id < fs->nodes.count; id++) {
        if (is_attached(fat_node(fs, id)))
            fill_slot(fs, id);
    }
    index_all_names(fs);
}

void nodes_settle(struct fat *fs, bool keep)
{
    for (size_t i = 0; i < fs->saved_nodes.count; i++)
        settle_node(fs, &fs->saved_nodes.items[i], keep);
    if (!keep && fs->saved_nodes.count > 0)
        derive_again(fs);
    fs->saved_nodes.count = 0;
}

void nodes_free(struct fat *fs)
{
    nodes_settle(fs, true);
    for (node_id id = 0; id < fs->nodes.count; id++)
        free_parts(fs, fat_node(fs, id));
    free(fs->nodes.items);
    free(fs->name_cells);
    free(fs->saved_nodes.items);
}
