/* Runs the stages of a repair, and holds what they share. */
#include "cmput379/format/repair.h"

#include <stdio.h>
#include <stdlib.h>

#include "cmput379/format/cmput379.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"

void repair_tell(struct repair *repair, const struct rule *kind, unsigned index, const char *format,
                 ...)
{
    char what[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    report_add(repair->changes, kind, (struct place){.has_entry = true, .entry = index},
               "inode %u `%s`: %s", index, escaped(inode_name(&repair->super, index).text).text,
               what);
    repair->suspect[index] = true;
}

static bool is_taken(const struct superblock *super, struct name name)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        if (inode_get(super, index).used && strcmp(inode_name(super, index).text, name.text) == 0)
            return true;
    }
    return false;
}

struct name repair_fresh_name(const struct repair *repair, const char *stem)
{
    for (unsigned number = 1;; number++) {
        char suffix[16];
        char text[sizeof suffix + NAME_BYTES];
        const int room = NAME_BYTES - snprintf(suffix, sizeof suffix, "~%u", number);
        snprintf(text, sizeof text, "%.*s%s", room, stem, suffix);
        if (!is_taken(&repair->super, name_from(text)))
            return name_from(text);
    }
}

unsigned repair_add_file(struct repair *repair, const char *stem, unsigned parent,
                         struct extent blocks)
{
    /* Not an inode that orphans still name as their parent, unless there is no other. */
    unsigned index = 0;
    while (index < INODE_COUNT && (!all_zero(repair->super.inodes[index], INODE_BYTES) ||
                                   inode_count_children(&repair->super, index) > 0))
        index++;
    if (index == NO_INODE)
        index = inode_find_free(&repair->super);
    if (index == NO_INODE)
        return index;
    inode_set_name(&repair->super, index, repair_fresh_name(repair, stem));
    inode_put(&repair->super, index,
              (struct inode){true, false, (uint8_t)(blocks.end - blocks.first),
                             (uint8_t)blocks.first, (uint8_t)parent});
    repair->suspect[index] = true;
    return index;
}

static int extend_image(struct repair *repair, struct disk *disk)
{
    const uint64_t size = disk_size(disk);
    if (size >= IMAGE_BYTES)
        return 0;
    report_add(repair->changes, &repair_changed, (struct place){0},
               "extended the image with zeros to %d bytes", IMAGE_BYTES);
    if (size < BLOCK_BYTES)
        report_add(repair->changes, &repair_lost, (struct place){0},
                   "any inodes that lay past the image's end are gone");
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct extent blocks = inode_extent(inode_get(&repair->super, index));
        if (blocks.first < blocks.end && block_offset(blocks.end) > size)
            repair_tell(repair, &repair_lost, index, "what lay past the image's end is now zeros");
    }
    return disk_resize(disk, IMAGE_BYTES);
}

static int run_stages(struct repair *repair, struct cmput379 *fs)
{
    struct disk *disk = fs->volume.disk;
    int status = disk_read(disk, 0, repair->found, sizeof repair->found);
    if (status == 0)
        status = extend_image(repair, disk);
    if (status != 0)
        return status;
    for (unsigned block = 1; block < BLOCK_COUNT; block++)
        repair->has_data[block] = !all_zero(repair->found[block], BLOCK_BYTES);
    memcpy(repair->result, repair->found, sizeof repair->result);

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
