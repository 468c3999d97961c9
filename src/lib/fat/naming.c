#include "lib/fat/naming.h"

#include <stdio.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/directory.h"
#include "lib/fat/nodes.h"

int fat_create(struct volume *volume, node_id directory, const char *name, bool is_directory,
               uint64_t size, node_id *id)
{
    struct fat *fs = as_fat(volume);
    if (!fs->dialect->allows_name(name))
        return -ERR_BAD_NAME;
    if (size > UINT32_MAX)
        return -ERR_LARGE_FILE;
    struct fat_entry entry = {
        .size = (uint32_t)size, .first = fs->dialect->no_first_block, .is_directory = is_directory};
    snprintf(entry.name, sizeof entry.name, "%s", name);
    if (volume->format->has_times)
        entry.created = entry.modified = entry.accessed = volume->now;

    const uint64_t blocks = is_directory ? 1 : chain_blocks_needed(fs, size);
    int status = directory_check_room(fs, directory, blocks);
    if (status == 0)
        status = directory_make_slot(fs, directory, &entry.slot);
    if (status == 0)
        status = node_add(fs, &entry, false, id);
    if (status == 0)
        status = chain_set_length(fs, *id, blocks);
    if (status == 0)
        status = node_attach(fs, *id, directory, entry.slot);
    /* Initialise the first block if the file's content will not fill it. */
    if (status == 0 && blocks > divide_up(size, fs->geometry.block_bytes))
        status = directory_init_block(fs, *id, 0);
    return status == 0 ? directory_store_entry(fs, *id) : status;
}

static int free_if_unreferenced(struct fat *fs, node_id id)
{
    if (id == ROOT_NODE || fat_node(fs, id)->parent != NO_NODE || fat_node(fs, id)->hold_count > 0)
        return 0;
    int status = node_begin_change(fs, id);
    if (status == 0)
        status = chain_set_length(fs, id, 0);
    if (status == 0)
        fat_node(fs, id)->live = false;
    return status;
}

int fat_remove(struct volume *volume, node_id id)
{
    const int status = directory_unlink(as_fat(volume), id);
    return status == 0 ? free_if_unreferenced(as_fat(volume), id) : status;
}

void fat_hold(struct volume *volume, node_id id)
{
    fat_node(as_fat(volume), id)->hold_count++;
}

int fat_release(struct volume *volume, node_id id)
{
    fat_node(as_fat(volume), id)->hold_count--;
    return free_if_unreferenced(as_fat(volume), id);
}

int fat_move(struct volume *volume, node_id id, node_id directory, const char *name)
{
    struct fat *fs = as_fat(volume);
    if (!fs->dialect->allows_name(name))
        return -ERR_BAD_NAME;
    /* An entry keeps its slot if it stays in its directory, so a rename works on a full disk. */
    const bool same_directory = fat_node(fs, id)->parent == directory;
    uint32_t slot = fat_node(fs, id)->slot;
    int status = same_directory ? node_begin_change(fs, id) : directory_unlink(fs, id);
    if (status == 0 && same_directory)
        node_detach(fs, id);
    else if (status == 0)
        status = directory_make_slot(fs, directory, &slot);
    if (status == 0)
        status = node_set_name(fs, id, name);
    if (status == 0)
        status = directory_link(fs, id, directory, slot);
    return status == 0 && fat_node(fs, id)->is_directory ? directory_write_headers(fs, id) : status;
}
