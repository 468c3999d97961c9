#include "lib/fat/name_index.h"

#include <stdlib.h>

#include "lib/base/hash.h"
#include "lib/base/status.h"

enum { INITIAL_NAME_CELLS = 256 };

static uint32_t hash_name(node_id directory, const char *name)
{
    const uint64_t hash = hash_bytes(HASH_START + directory * HASH_START, name, strlen(name));
    return (uint32_t)(hash ^ hash >> 32);
}

/* Returns the cell that holds this name, or else the empty cell where the name would go. Hashes are
 * compared first, because reading a node is slow. */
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

bool name_index_remove(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    struct name_cell *cells = fs->name_cells;
    const size_t mask = fs->name_cell_count - 1;
    size_t gap =
        (size_t)(cell_for(fs, hash_name(node->parent, node->name), node->parent, node->name) -
                 cells);
    if (cells[gap].id != id)
        return false;
    /* Move later cells back into the gap where needed, because a search stops at an empty cell. */
    for (size_t at = (gap + 1) & mask; cells[at].id != ROOT_NODE; at = (at + 1) & mask) {
        if (((at - cells[at].hash) & mask) >= ((at - gap) & mask)) {
            cells[gap] = cells[at];
            gap = at;
        }
    }
    cells[gap].id = ROOT_NODE;
    return true;
}

void name_index_add(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    const uint32_t hash = hash_name(node->parent, node->name);
    struct name_cell *cell = cell_for(fs, hash, node->parent, node->name);
    fs->has_duplicate_names |= cell->id != ROOT_NODE;
    if (cell->id == ROOT_NODE || fat_node(fs, cell->id)->slot > node->slot)
        *cell = (struct name_cell){hash, id};
}

void name_index_rebuild(struct fat *fs)
{
    memset(fs->name_cells, 0, fs->name_cell_count * sizeof *fs->name_cells);
    for (node_id id = 0; id < fs->nodes.count; id++) {
        if (node_is_attached(fat_node(fs, id)))
            name_index_add(fs, id);
    }
}

/* Keeps at least a quarter of the cells empty. */
int name_index_reserve(struct fat *fs, size_t names)
{
    size_t count = fs->name_cell_count > 0 ? fs->name_cell_count : INITIAL_NAME_CELLS;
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
