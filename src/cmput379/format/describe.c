/* Says what each block and each byte of a CMPUT 379 image is for. See lib/volume/layout.h. */
#include "cmput379/format/check.h"
#include "cmput379/format/cmput379.h"
#include "lib/base/escape.h"

int cmput379_map_blocks(struct volume *volume, struct block_map *map)
{
    const struct superblock *super = &as_cmput379(volume)->super;
    const struct superblock owned = blocks_owned_by_files(super);
    block_map_add(map, (struct block_run){0, 1, USE_RESERVED, 0});
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct extent blocks = inode_extent(inode_get(super, index));
        block_map_add(map, (struct block_run){blocks.first, blocks.end - blocks.first, USE_OWNED,
                                              node_of_inode(index)});
    }
    for (unsigned block = 1; block < BLOCK_COUNT; block++) {
        const enum block_use use = block_is_marked(super, block) ? USE_LOST : USE_FREE;
        if (!block_is_marked(&owned, block))
            block_map_add(map, (struct block_run){block, 1, use, 0});
    }
    return map->status;
}

static void describe_free_list(struct region *region)
{
    region_start(region, 0, FREE_LIST_BYTES, "free-space list");
    region->is_block_bitmap = true;
}

static void describe_inode(const struct superblock *super, unsigned index, struct region *region)
{
    const uint8_t *raw = super->inodes[index];
    const struct inode inode = inode_get(super, index);
    size_t name_length = NAME_BYTES;
    while (name_length > 0 && raw[name_length - 1] == 0)
        name_length--;
    const struct escaped name = escaped_bytes(raw, name_length);

    region_start(region, FREE_LIST_BYTES + index * INODE_BYTES, INODE_BYTES, "inode %u `%s`", index,
                 name.text);
    region->is_blank = all_zero(raw, INODE_BYTES);
    region_field(region, "state", inode.used ? "in use" : "free");
    region_place_field(region, SIZE_AT, 1);
    region_field(region, "name", "`%s`", name.text);
    region_place_field(region, 0, NAME_BYTES);
    region_field(region, "type", inode.is_directory ? "directory" : "file");
    region_place_field(region, PARENT_AT, 1);
    region_field(region, "size", "%u", inode.size);
    region_place_field(region, SIZE_AT, 1);
    region_field(region, "start block", "%u", inode.start);
    region_place_field(region, START_AT, 1);
    region_field(region, "parent", "%u%s", inode.parent,
                 inode.parent == ROOT_INODE ? " (root)" : "");
    region_place_field(region, PARENT_AT, 1);
}

static void describe_block(const struct superblock *super, unsigned block, struct region *region)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct inode inode = inode_get(super, index);
        if (block >= inode_extent(inode).first && block < inode_extent(inode).end) {
            region_start(region, block_offset(block), BLOCK_BYTES, "block %u, block %u of `%s`",
                         block, block - inode.start, escaped(inode_path(super, index).text).text);
            return;
        }
    }
    region_start(region, block_offset(block), BLOCK_BYTES, "block %u, %s", block,
                 block_is_marked(super, block) ? "lost" : "free");
}

int cmput379_describe(struct volume *volume, uint64_t offset, struct region *region)
{
    const struct superblock *super = &as_cmput379(volume)->super;
    if (offset < FREE_LIST_BYTES)
        describe_free_list(region);
    else if (offset < BLOCK_BYTES)
        describe_inode(super, (unsigned)(offset - FREE_LIST_BYTES) / INODE_BYTES, region);
    else if (offset < IMAGE_BYTES)
        describe_block(super, (unsigned)(offset / BLOCK_BYTES), region);
    else
        region_start(region, IMAGE_BYTES, UINT64_MAX, "what follows block %d", LAST_BLOCK);
    return 0;
}

int cmput379_locate(struct volume *volume, const struct finding *finding, uint64_t *offset)
{
    const struct place *place = &finding->place;
    if (finding->rule == &cmput379_rules[RULE_STALE_DATA])
        *offset = block_offset(place->first_block);
    else if (place->has_entry && finding->rule != &cmput379_rules[RULE_BLOCK_MARKED_FREE])
        *offset = FREE_LIST_BYTES + (uint64_t)place->entry * INODE_BYTES;
    else if (place->block_count > 0)
        *offset = place->first_block / 8;
    else
        *offset = min_u64(disk_size(volume->disk), IMAGE_BYTES);
    return 0;
}
