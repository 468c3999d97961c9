/* Implements struct volume_ops for all FAT formats. */
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/content.h"
#include "lib/fat/defrag.h"
#include "lib/fat/describe.h"
#include "lib/fat/load.h"
#include "lib/fat/naming.h"
#include "lib/fat/nodes.h"
#include "lib/fat/repair.h"
#include "lib/fat/table.h"

static void get_usage(struct volume *volume, struct usage *usage)
{
    const struct fat *fs = as_fat(volume);
    const struct fat_geometry *geometry = &fs->geometry;
    *usage = (struct usage){
        .block_bytes = geometry->block_bytes,
        .block_count = geometry->block_count,
        .data_blocks =
            geometry->block_count - (uint32_t)min_u64(geometry->first_block, geometry->block_count),
        .free_blocks = fs->free_blocks,
        .entries = fs->entries,
        .entry_limit = fat_has_directories(fs) ? 0 : geometry->slots_per_block,
        .block_zero_offset = geometry->data_offset,
    };
}

static bool exists(struct volume *volume, node_id id)
{
    return id < as_fat(volume)->nodes.count && fat_node(as_fat(volume), id)->live;
}

static void stat_node(struct volume *volume, node_id id, struct node *node)
{
    const struct fat *fs = as_fat(volume);
    const struct fat_node *from = fat_node(fs, id);
    const uint64_t used_slots = (uint64_t)from->lists->children + fs->dialect->reserved_slots;
    node->parent = from->parent;
    node->is_directory = from->is_directory;
    node->size =
        from->is_directory ? used_slots * fs->dialect->directory_bytes_per_slot : from->size;
    node->readable = from->is_directory ? 0 : from->size - from->unreadable;
    node->first_block = from->first;
    node->blocks = from->blocks;
    node->children = from->lists->children;
    node->subdirectories = from->lists->subdirectories;
    node->modified = from->modified;
    node->accessed = from->accessed;
    memcpy(node->name, from->name, strlen(from->name) + 1);
}

static node_id lookup(struct volume *volume, node_id directory, const char *name)
{
    return name[0] != '\0' ? node_lookup(as_fat(volume), directory, name) : NO_NODE;
}

static node_id next_child(struct volume *volume, node_id directory, uint64_t *cursor)
{
    const struct fat_node *node = fat_node(as_fat(volume), directory);
    node_id id = NO_NODE;
    while (id == NO_NODE && *cursor < node->lists->slots.count)
        id = node->lists->slots.items[(*cursor)++];
    return id;
}

static int check(struct volume *volume, struct report *report)
{
    struct fat *fs = as_fat(volume);
    if (!fs->changed_since_load)
        return report_append(report, &fs->findings);
    int status = table_flush(fs);
    if (status != 0)
        return status;
    struct fat fresh;
    status = fat_load(&fresh, fs->dialect, volume->disk);
    if (status == 0)
        status = report_append(report, &fresh.findings);
    fat_unload(&fresh);
    return status;
}

static int flush(struct volume *volume)
{
    return table_flush(as_fat(volume));
}

static void end_transaction(struct volume *volume, bool keep)
{
    table_end_transaction(as_fat(volume), keep);
    nodes_end_transaction(as_fat(volume), keep);
}

static void close_volume(struct volume *volume)
{
    fat_unload(as_fat(volume));
    free(volume);
}

const struct volume_ops fat_ops = {
    .usage = get_usage,
    .exists = exists,
    .stat = stat_node,
    .lookup = lookup,
    .next_child = next_child,
    .read = fat_read,
    .find_file_range = fat_find_file_range,
    .create = fat_create,
    .write = fat_write,
    .remove = fat_remove,
    .move = fat_move,
    .defrag = fat_defrag,
    .resize = fat_resize,
    .largest_size = fat_largest_size,
    .set_times = fat_set_times,
    .hold = fat_hold,
    .release = fat_release,
    .check = check,
    .repair = fat_repair,
    .map_blocks = fat_map_blocks,
    .describe = fat_describe,
    .locate = fat_locate,
    .flush = flush,
    .end_transaction = end_transaction,
    .close = close_volume,
};

int fat_open(const struct fat_dialect *dialect, struct disk *disk, struct volume **volume)
{
    struct fat *fs = malloc(sizeof *fs);
    if (fs == NULL)
        return -ENOMEM;
    const int status = fat_load(fs, dialect, disk);
    if (status != 0)
        close_volume(&fs->volume);
    else
        *volume = &fs->volume;
    return status;
}
