#include "lib/fat/load.h"

#include <inttypes.h>

#include "lib/base/status.h"
#include "lib/fat/check.h"
#include "lib/fat/claims.h"
#include "lib/fat/findings.h"
#include "lib/fat/nodes.h"
#include "lib/fat/table.h"

enum { READ_AHEAD_BYTES = 32 * 1024 };

int fat_read_block_start(struct fat *fs, uint32_t block, uint8_t *bytes, size_t length)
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
    if (status != 0 || !fs->has_duplicate_names)
        return status;
    const node_id first_with_name = node_lookup(fs, block->directory, entry->name);
    if (first_with_name != *id)
        fat_report(fs,
                   fat_has_rule(fs, FAT_DUPLICATE_NAME) ? FAT_DUPLICATE_NAME : FAT_REPEATED_NAME,
                   *id, NO_BLOCKS, "entry %" PRIu32 " has the same name as entry %" PRIu32,
                   entry->slot, fat_node(fs, first_with_name)->slot);
    return 0;
}

int fat_found_root_file(const struct directory_block *block, uint32_t slot, const uint8_t *name,
                        size_t name_bytes, uint32_t size, uint32_t first)
{
    struct fat_entry entry = {.slot = slot, .size = size, .first = first};
    memcpy(entry.name, name, name_bytes);
    node_id id;
    const int status = fat_found_entry(block, &entry, &id);
    if (status == 0 && strlen(entry.name) == name_bytes)
        fat_report_bad_name(block->fs, id, "does not end with a NUL byte");
    return status;
}

/* There is about one node for each chain. Reserving them all at once is faster than growing the
 * arrays step by step. */
static int reserve_for_chains(struct fat *fs)
{
    size_t chains = 0;
    for (uint32_t block = 0; block < fs->geometry.block_count; block++)
        chains += fs->links[block] == LINK_END;
    return nodes_reserve(fs, chains + 1);
}

static int read_everything(struct fat *fs)
{
    uint8_t ahead[READ_AHEAD_BYTES];
    fs->read_ahead.bytes = ahead;
    fs->read_ahead.offset = UINT64_MAX;
    const int status = claims_resolve(fs);
    fs->read_ahead.bytes = NULL;
    if (status == 0)
        check_chains(fs);
    fat_mark_damaged_nodes(fs);
    return status;
}

int fat_load(struct fat *fs, const struct fat_dialect *dialect, struct disk *disk)
{
    *fs = (struct fat){.volume = {dialect->format, &fat_ops, disk, false, 0},
                       .dialect = dialect,
                       .first_unused_node = NO_NODE};
    int status = dialect->read_superblock(fs);
    if (fs->volume.has_bad_superblock)
        fs->geometry = (struct fat_geometry){.block_bytes = 1};

    node_id root;
    const struct fat_entry entry = {.first = fs->geometry.first_block, .is_directory = true};
    if (status == 0)
        status = node_add(fs, &entry, true, &root);
    if (status == 0)
        status = table_load(fs);
    if (status == 0)
        status = reserve_for_chains(fs);
    if (status == 0 && !fs->volume.has_bad_superblock)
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
