/* Opens and commits a CMPUT 379 disk, and implements the interface that fslab uses for every
 * format. lib/volume/volume.h and lib/volume/format.h say what each function must do. */
#include "cmput379/format/cmput379.h"

#include <stdlib.h>

#include "cmput379/format/check.h"
#include "lib/base/status.h"

static unsigned inode_of_node(node_id id)
{
    return id == ROOT_NODE ? ROOT_INODE : id - 1;
}

static void get_usage(struct volume *volume, struct usage *usage)
{
    const struct superblock *super = &as_cmput379(volume)->super;
    *usage = (struct usage){BLOCK_BYTES, BLOCK_COUNT, LAST_BLOCK, blocks_count_free(super),
                            0,           INODE_COUNT, 0};
    for (unsigned index = 0; index < INODE_COUNT; index++)
        usage->entries += inode_get(super, index).used;
}

static node_id next_child(struct volume *volume, node_id directory, uint64_t *cursor)
{
    while (*cursor < INODE_COUNT) {
        const unsigned index = (unsigned)(*cursor)++;
        const struct inode inode = inode_get(&as_cmput379(volume)->super, index);
        if (inode.used && inode.parent == inode_of_node(directory))
            return node_of_inode(index);
    }
    return NO_NODE;
}

static bool exists(struct volume *volume, node_id id)
{
    return id == ROOT_NODE ||
           (id <= INODE_COUNT && inode_get(&as_cmput379(volume)->super, inode_of_node(id)).used);
}

static void stat_node(struct volume *volume, node_id id, struct node *node)
{
    const struct superblock *super = &as_cmput379(volume)->super;
    const unsigned index = inode_of_node(id);
    *node = (struct node){.parent = NO_NODE, .is_directory = true};
    if (id != ROOT_NODE) {
        const struct inode inode = inode_get(super, index);
        const struct extent owned = inode_extent(inode);
        const uint64_t end = min_u64(block_offset(owned.end), disk_size(volume->disk));
        memcpy(node->name, inode_name(super, index).text, sizeof(struct name));
        if (inode_is_inside(super, index, ROOT_INODE))
            node->parent = node_of_inode(inode.parent);
        node->is_directory = inode.is_directory;
        node->size = inode.is_directory ? 0 : block_offset(inode.size);
        if (inode.start > 0 && end > block_offset(inode.start))
            node->readable = end - block_offset(inode.start);
        node->first_block = inode.start;
        node->blocks = owned.end - owned.first;
    }
    uint64_t cursor = 0;
    for (node_id child;
         node->is_directory && (child = next_child(volume, id, &cursor)) != NO_NODE;) {
        node->children++;
        node->subdirectories += inode_get(super, inode_of_node(child)).is_directory;
    }
}

static node_id lookup(struct volume *volume, node_id directory, const char *name)
{
    if (name[0] == '\0' || strlen(name) > NAME_BYTES)
        return NO_NODE;
    return node_of_inode(
        inode_find(&as_cmput379(volume)->super, inode_of_node(directory), name_from(name)));
}

static uint64_t content_offset(struct volume *volume, node_id id)
{
    return block_offset(inode_get(&as_cmput379(volume)->super, inode_of_node(id)).start);
}

static int read_content(struct volume *volume, node_id id, uint64_t offset, void *bytes,
                        size_t length)
{
    return disk_read(volume->disk, content_offset(volume, id) + offset, bytes, length);
}

/* A write cannot make a file longer, because this format stores no length in bytes. */
static int write_content(struct volume *volume, node_id id, uint64_t offset, const void *bytes,
                         size_t length)
{
    if (offset + length > volume_stat(volume, id).size)
        return -EFBIG;
    return disk_write(volume->disk, content_offset(volume, id) + offset, bytes, length);
}

static bool is_valid_name(const char *name)
{
    static const char blanks[] = " \t\r\n";
    return !name_is_reserved(name_from(name)) && strchr(blanks, name[0]) == NULL &&
           strchr(blanks, name[strlen(name) - 1]) == NULL;
}

static int create(struct volume *volume, node_id directory, const char *name, bool is_directory,
                  uint64_t size, node_id *id)
{
    struct cmput379 *fs = as_cmput379(volume);
    if (!is_valid_name(name))
        return -ERR_BAD_NAME;
    const unsigned blocks =
        is_directory ? 0 : (unsigned)min_u64(max_u64(divide_up(size, BLOCK_BYTES), 1), BLOCK_COUNT);
    unsigned index;
    const int status =
        cmput379_create(fs, inode_of_node(directory), name_from(name), blocks, &index);
    if (status != 0)
        return status == -ERR_NO_BLOCKS && blocks <= blocks_count_free(&fs->super) ? -ERR_NO_RUN
                                                                                   : status;
    *id = node_of_inode(index);
    return disk_zero(volume->disk, content_offset(volume, *id), block_offset(blocks));
}

static int remove_node(struct volume *volume, node_id id)
{
    return cmput379_delete(as_cmput379(volume), inode_of_node(id));
}

static int move(struct volume *volume, node_id id, node_id directory, const char *name)
{
    struct cmput379 *fs = as_cmput379(volume);
    if (!is_valid_name(name))
        return -ERR_BAD_NAME;
    struct inode inode = inode_get(&fs->super, inode_of_node(id));
    inode.parent = (uint8_t)inode_of_node(directory);
    inode_put(&fs->super, inode_of_node(id), inode);
    inode_set_name(&fs->super, inode_of_node(id), name_from(name));
    fs->changed = true;
    return 0;
}

static int defrag(struct volume *volume)
{
    return cmput379_defrag(as_cmput379(volume));
}

static int check(struct volume *volume, struct report *report)
{
    const struct superblock *super = &as_cmput379(volume)->super;
    const int status = cmput379_check_superblock(super, disk_size(volume->disk), report);
    return status == 0 ? cmput379_check_free_blocks(super, volume->disk, report) : status;
}

static int flush(struct volume *volume)
{
    struct cmput379 *fs = as_cmput379(volume);
    return fs->changed ? disk_write(volume->disk, 0, &fs->super, sizeof fs->super) : 0;
}

static void end_transaction(struct volume *volume, bool keep)
{
    struct cmput379 *fs = as_cmput379(volume);
    if (fs->changed && keep)
        copy_many_bytes(&fs->committed, &fs->super, sizeof fs->super);
    else if (fs->changed)
        fs->super = fs->committed;
    fs->changed = false;
}

static void close_volume(struct volume *volume)
{
    free(volume);
}

static const struct volume_ops ops = {
    .usage = get_usage,
    .exists = exists,
    .stat = stat_node,
    .lookup = lookup,
    .next_child = next_child,
    .read = read_content,
    .create = create,
    .write = write_content,
    .remove = remove_node,
    .move = move,
    .defrag = defrag,
    .check = check,
    .repair = cmput379_repair,
    .map_blocks = cmput379_map_blocks,
    .describe = cmput379_describe,
    .locate = cmput379_locate,
    .flush = flush,
    .end_transaction = end_transaction,
    .close = close_volume,
};

int cmput379_open(struct disk *disk, struct cmput379 **fs)
{
    struct cmput379 *opened = calloc(1, sizeof *opened);
    if (opened == NULL)
        return -ENOMEM;
    opened->volume = (struct volume){.format = &cmput379_format, .ops = &ops, .disk = disk};
    const int status = disk_read(disk, 0, &opened->super, sizeof opened->super);
    opened->committed = opened->super;
    if (status != 0) {
        free(opened);
        return status;
    }
    *fs = opened;
    return 0;
}

int cmput379_verify_unchanged(const struct cmput379 *fs)
{
    struct superblock stored;
    const int status = disk_read(fs->volume.disk, 0, &stored, sizeof stored);
    if (status != 0)
        return status;
    if (disk_was_replaced(fs->volume.disk) || memcmp(&stored, &fs->super, sizeof stored) != 0)
        return -ERR_IMAGE_CHANGED;
    return 0;
}

static int open_volume(struct disk *disk, struct volume **volume)
{
    struct cmput379 *fs;
    const int status = cmput379_open(disk, &fs);
    if (status == 0)
        *volume = &fs->volume;
    return status;
}

static uint64_t fit_size(uint64_t wanted)
{
    return wanted == IMAGE_BYTES ? wanted : 0;
}

static int make_empty(struct disk *disk, int64_t now)
{
    (void)now;
    const struct superblock super = superblock_empty();
    return disk_write(disk, 0, &super, sizeof super);
}

const struct format cmput379_format = {
    .name = "cmput379",
    .longest_name = NAME_BYTES,
    .has_directories = true,
    .default_bytes = IMAGE_BYTES,
    .sizes = "131072 bytes and no other size",
    .rules = {cmput379_rules, CMPUT379_RULE_COUNT, 0},
    .identify = cmput379_identify,
    .fit_size = fit_size,
    .make = make_empty,
    .open = open_volume,
    .find_damaged_nodes = cmput379_find_damaged_nodes,
};
