/* Reads the image, runs the stages of a repair in order, and writes the result. See repair.h. */
#include "cmput379/format/repair.h"

#include <stdlib.h>

#include "cmput379/format/cmput379.h"
#include "lib/base/status.h"

static int extend_image(struct repair *repair, struct disk *disk)
{
    const uint64_t size = disk_size(disk);
    if (size >= IMAGE_BYTES)
        return 0;
    report_change(repair->changes, (struct place){0}, CHANGE_IMAGE_EXTENDED, IMAGE_BYTES);
    if (size < BLOCK_BYTES)
        report_change(repair->changes, (struct place){0}, CHANGE_INODES_PAST_END);
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct extent blocks = inode_extent(inode_get(&repair->super, index));
        if (blocks.first < blocks.end && block_offset(blocks.end) > size)
            repair_report(repair, index, CHANGE_DATA_PAST_END);
    }
    return disk_resize(disk, IMAGE_BYTES);
}

static int run_stages(struct repair *repair, struct cmput379 *fs)
{
    struct disk *disk = fs->volume.disk;
    int status = disk_read(disk, 0, repair->original, sizeof repair->original);
    if (status == 0)
        status = extend_image(repair, disk);
    if (status != 0)
        return status;
    for (unsigned block = 1; block < BLOCK_COUNT; block++)
        repair->has_data[block] = !all_zero(repair->original[block], BLOCK_BYTES);
    memcpy(repair->result, repair->original, sizeof repair->result);

    status = repair_flipped_bits(repair);
    if (status != 0)
        return status;
    repair_inodes(repair);
    repair_blocks(repair);
    repair_tree(repair);

    fs->super = repair->super;
    fs->changed = true;
    for (unsigned block = 1; status == 0 && block < BLOCK_COUNT; block++)
        status = disk_write(disk, block_offset(block), repair->result[block], BLOCK_BYTES);
    return first_failure(status, repair->changes->status);
}

int cmput379_repair(struct volume *volume, struct report *changes)
{
    struct repair *repair = calloc(1, sizeof *repair);
    if (repair == NULL)
        return -ENOMEM;
    repair->super = as_cmput379(volume)->super;
    repair->changes = changes;
    const int status = run_stages(repair, as_cmput379(volume));
    free(repair);
    return status;
}
