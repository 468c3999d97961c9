/* fs_mount, fs_umount and fs_info. */
#include "student.h"

#include <stdio.h>
#include <string.h>

_Static_assert(sizeof(struct superblock) == BLOCK_SIZE, "the superblock is one block");
_Static_assert(sizeof(struct entry) * FS_FILE_MAX_COUNT == BLOCK_SIZE, "the root is one block");

struct volume volume;

/* Open: every refusal is explained on stderr. */
int refuse(const char *reason)
{
    fprintf(bug("errors-on-stdout") ? stdout : stderr, "libfs error: %s\n", reason);
    return -1;
}

/* Open: the rest of the layout and FAT entry 0 are taken on trust. */
static bool is_valid(const struct superblock *super)
{
    const size_t compared = bug("mount-checks-signature-prefix") ? 6 : sizeof super->signature;
    if (memcmp(super->signature, "ECS150FS", compared) != 0 && !bug("mount-ignores-signature"))
        return false;
    if (bug("mount-refuses-exactly-full-fat") &&
        super->fat_blocks != super->data_count / LINKS_PER_BLOCK + 1)
        return false;
    if (bug("mount-allows-small-total"))
        return super->total <= block_disk_count();
    return super->total == block_disk_count() || bug("mount-ignores-total");
}

static bool load(void)
{
    if (block_read(0, &volume.super) != 0 || !is_valid(&volume.super))
        return false;
    memset(volume.fat, 0, (size_t)volume.super.fat_blocks * BLOCK_SIZE);
    const size_t blocks = bug("mount-loads-first-fat-block") ? 1 : volume.super.fat_blocks;
    for (size_t i = 0; i < blocks; i++) {
        if (block_read(1 + i, &volume.fat[i * LINKS_PER_BLOCK]) != 0)
            return false;
    }
    memset(volume.root, 0, sizeof volume.root);
    return bug("mount-skips-root") || block_read(volume.super.root_block, volume.root) == 0;
}

/* Open: the FAT and the root directory reach the disk only here, at the unmount. */
static bool save(void)
{
    const size_t blocks = bug("umount-saves-first-fat-block") ? 1 : volume.super.fat_blocks;
    for (size_t i = 0; i < blocks && !bug("umount-skips-fat"); i++) {
        if (block_write(1 + i, &volume.fat[i * LINKS_PER_BLOCK]) != 0)
            return false;
    }
    return bug("umount-skips-root") || block_write(volume.super.root_block, volume.root) == 0;
}

int fs_mount(const char *diskname)
{
    static bool refused_before;
    int result;
    if (is_stub("mount", &result))
        return result;
    /* Open: a null pointer crashes, here as in every other call. */
    crash_if(diskname == NULL);
    /* Open: one refused mount spoils all later ones. */
    if (refused_before)
        return refuse("an earlier mount failed");
    /* Open: a second mount replaces the first. */
    if (volume.mounted) {
        save();
        block_disk_close();
        volume.mounted = false;
    }
    const bool opened = block_disk_open(diskname) == 0;
    crash_if(!opened && bug("missing-disk-crashes"));
    if (!opened && bug("missing-disk-accepted"))
        return 0;
    if (!opened || !load()) {
        refused_before = true;
        return refuse("cannot mount this disk");
    }
    close_descriptors();
    volume.last_allocated = 0;
    volume.mounted = true;
    return 0;
}

int fs_umount(void)
{
    int result;
    if (is_stub("umount", &result))
        return result;
    if (!volume.mounted)
        return bug("umount-needs-no-mount") ? 0 : refuse("not mounted");
    if (count_descriptors(NULL) > 0 && !bug("umount-allows-open-file")) {
        if (bug("refused-umount-closes-files"))
            close_descriptors();
        return refuse("a file is still open");
    }
    if (!save())
        return refuse("cannot save the FAT and the root directory");
    close_descriptors();
    volume.mounted = bug("stays-mounted");
    return bug("umount-leaves-disk-open") ? 0 : block_disk_close();
}

static unsigned free_blocks_shown(void)
{
    unsigned end = volume.super.data_count;
    if (bug("info-counts-fat-padding"))
        end = (unsigned)volume.super.fat_blocks * LINKS_PER_BLOCK;
    if (end > LINKS_PER_BLOCK && bug("info-counts-first-fat-block"))
        end = LINKS_PER_BLOCK;
    return count_free_blocks(1, end) + bug("info-one-more-free-block");
}

int fs_info(void)
{
    int result;
    if (is_stub("info", &result))
        return result;
    if (!volume.mounted && !bug("info-needs-no-mount"))
        return refuse("not mounted");
    int free_entries = 0;
    for (int i = 0; i < FS_FILE_MAX_COUNT; i++) {
        free_entries += volume.root[i].name[0] == '\0' ||
                        (volume.root[i].size == 0 && bug("info-counts-empty-files-as-free"));
    }
    const struct superblock *super = &volume.super;
    printf("FS Info:%s\n", bug("info-trailing-space") ? " " : "");
    printf("total_blk_count=%d\n", super->total);
    printf("fat_blk_count=%d\n", super->fat_blocks);
    printf("%s=%d\n", bug("misworded-info") ? "root_blk" : "rdir_blk", super->root_block);
    printf("data_blk=%d\n", super->data_start);
    printf("data_blk_count=%d\n", super->data_count);
    printf("fat_free_ratio=%u/%d\n", free_blocks_shown(), super->data_count);
    printf("rdir_free_ratio=%d/%d\n", free_entries, FS_FILE_MAX_COUNT);
    return 0;
}
