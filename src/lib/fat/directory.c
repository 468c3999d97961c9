#include "lib/fat/directory.h"

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/nodes.h"

static uint64_t slot_capacity(const struct fat *fs, node_id directory)
{
    const uint64_t blocks = fat_has_directories(fs) ? fat_node(fs, directory)->blocks : 1;
    return blocks * fs->geometry.slots_per_block;
}

/* Returns the first free slot. If the directory is full, that slot is past its last block. */
static uint32_t first_free_slot(struct fat *fs, node_id directory)
{
    struct fat_node *node = fat_node(fs, directory);
    const uint32_t reserved = fs->dialect->reserved_slots;
    uint32_t slot = (uint32_t)max_u64(node->lists->lowest_free_slot, reserved);
    if (node->lists->children + reserved == node->lists->slots.count)
        slot = (uint32_t)node->lists->slots.count;
    while (node_in_slot(fs, directory, slot) != NO_NODE)
        slot++;
    return node->lists->lowest_free_slot = slot;
}

int directory_check_room(struct fat *fs, node_id directory, uint64_t blocks)
{
    const bool is_full = first_free_slot(fs, directory) >= slot_capacity(fs, directory);
    if (is_full && !fat_has_directories(fs))
        return -ERR_NO_ENTRIES;
    return blocks + is_full <= fs->free_blocks ? 0 : -ERR_NO_BLOCKS;
}

int directory_init_block(struct fat *fs, node_id id, uint32_t index)
{
    uint64_t offset;
    int status = chain_locate(fs, id, index, 0, &offset);
    if (status == 0)
        status = disk_zero(fs->volume.disk, offset, fs->geometry.block_bytes);
    const bool has_header = fat_node(fs, id)->is_directory || fs->dialect->header_blocks > 0;
    return status == 0 && has_header ? fs->dialect->write_block_header(fs, id, index, true)
                                     : status;
}

int directory_make_slot(struct fat *fs, node_id directory, uint32_t *slot)
{
    int status = directory_check_room(fs, directory, 0);
    *slot = first_free_slot(fs, directory);
    if (status != 0 || *slot < slot_capacity(fs, directory))
        return status;
    const uint32_t index = fat_node(fs, directory)->blocks;
    status = chain_set_length(fs, directory, index + 1);
    if (status == 0)
        status = directory_init_block(fs, directory, index);
    return status == 0 ? fs->dialect->write_block_header(fs, directory, index - 1, false) : status;
}

int fat_write_entry(struct fat *fs, node_id id)
{
    const bool has_entry =
        id == ROOT_NODE ? fat_has_directories(fs) : fat_node(fs, id)->parent != NO_NODE;
    return has_entry ? fs->dialect->store(fs, id) : 0;
}

static int mark_modified(struct fat *fs, node_id directory)
{
    const int status = node_begin_change(fs, directory);
    if (status != 0 || !fs->dialect->updates_times)
        return status;
    fat_node(fs, directory)->modified = fs->volume.now;
    return fat_write_entry(fs, directory);
}

int directory_store_entry(struct fat *fs, node_id id)
{
    const int status = fat_write_entry(fs, id);
    return status == 0 ? mark_modified(fs, fat_node(fs, id)->parent) : status;
}

int directory_link(struct fat *fs, node_id id, node_id directory, uint32_t slot)
{
    const int status = node_attach(fs, id, directory, slot);
    return status == 0 ? directory_store_entry(fs, id) : status;
}

int directory_close_gap(struct fat *fs, node_id directory, uint32_t slot, uint32_t *moved)
{
    const uint32_t room = fs->geometry.slots_per_block - 1 - slot % fs->geometry.slots_per_block;
    for (*moved = 0; *moved < room && node_in_slot(fs, directory, slot + 1 + *moved) != NO_NODE;)
        ++*moved;
    return nodes_move_down(fs, directory, slot + 1, slot + 1 + *moved, 1);
}

static int drop_empty_block(struct fat *fs, node_id directory, uint32_t index)
{
    const uint32_t per_block = fs->geometry.slots_per_block;
    int status = chain_drop_block(fs, directory, index);
    if (status == 0)
        status = nodes_move_down(fs, directory, (index + 1) * per_block,
                                 (uint32_t)fat_node(fs, directory)->lists->slots.count, per_block);
    return status == 0 ? fs->dialect->write_block_header(fs, directory, index - 1, false) : status;
}

/* Frees the blocks that the directory no longer needs, now that `slot` is free. */
static int shrink(struct fat *fs, node_id directory, uint32_t slot)
{
    const uint32_t per_block = fs->geometry.slots_per_block;
    if (!fat_has_directories(fs))
        return 0;
    if (fs->dialect->close_gap != NULL)
        return slot > 0 && slot % per_block == 0 ? drop_empty_block(fs, directory, slot / per_block)
                                                 : 0;
    const uint64_t needed = divide_up(fat_node(fs, directory)->lists->slots.count, per_block);
    return chain_set_length(fs, directory, max_u64(needed, 1));
}

int directory_unlink(struct fat *fs, node_id id)
{
    const node_id directory = fat_node(fs, id)->parent;
    uint32_t slot = fat_node(fs, id)->slot;
    int status = node_begin_change(fs, id);
    if (status != 0)
        return status;
    node_detach(fs, id);
    uint32_t moved = 0;
    if (fs->dialect->close_gap != NULL)
        status = directory_close_gap(fs, directory, slot, &moved);
    if (status == 0 && moved > 0)
        status = fs->dialect->close_gap(fs, directory, slot, moved);
    slot += moved;
    if (status == 0)
        status = fs->dialect->erase(fs, directory, slot, fat_node(fs, id));
    if (status == 0)
        status = shrink(fs, directory, slot);
    return status == 0 ? mark_modified(fs, directory) : status;
}

int directory_write_headers(struct fat *fs, node_id directory)
{
    int status = 0;
    for (uint32_t index = 0; status == 0 && index < fat_node(fs, directory)->blocks; index++)
        status = fs->dialect->write_block_header(fs, directory, index, false);
    return status;
}

int directory_rewrite(struct fat *fs, node_id directory)
{
    const struct fat_node no_file = {.first = fs->dialect->no_first_block};
    int status = node_begin_change(fs, directory);
    for (uint32_t slot = fs->dialect->reserved_slots;
         status == 0 && slot < slot_capacity(fs, directory); slot++) {
        const node_id id = node_in_slot(fs, directory, slot);
        status = id != NO_NODE ? fat_write_entry(fs, id)
                               : fs->dialect->erase(fs, directory, slot, &no_file);
    }
    return status == 0 ? directory_write_headers(fs, directory) : status;
}

int directory_reorder(struct fat *fs, const node_id *order, size_t count)
{
    int status = 0;
    for (size_t i = 0; status == 0 && i < count; i++) {
        status = node_begin_change(fs, order[i]);
        if (status == 0)
            node_detach(fs, order[i]);
    }
    for (size_t i = 0; status == 0 && i < count; i++)
        status = node_attach(fs, order[i], ROOT_NODE, (uint32_t)i);
    return status == 0 ? directory_rewrite(fs, ROOT_NODE) : status;
}
