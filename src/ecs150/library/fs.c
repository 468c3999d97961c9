/* The fs_* functions of libfs.a, built on lib/fat. Like the course's library, it mounts an image
 * that has damaged files. Only the calls that use a damaged file fail. */
#include "ecs150/fs.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

#include "ecs150/disk.h"
#include "ecs150/format/ecs150.h"
#include "ecs150/library/open_disk.h"
#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/findings.h"
#include "lib/volume/edit.h"

/* A descriptor stores the file's name. The name stays valid, because an open file cannot be
 * deleted. */
static struct descriptor {
    char name[FS_FILENAME_LEN]; /* empty if the descriptor is unused */
    uint32_t offset;
} descriptors[FS_OPEN_MAX_COUNT];

static struct volume *mounted(void)
{
    return ecs150_open_disk.volume;
}

int fs_mount(const char *diskname)
{
    uint8_t superblock[BLOCK_SIZE];
    if (block_disk_open(diskname) != 0)
        return -1;
    if (block_read(0, superblock) != 0 ||
        ecs150_format.open(ecs150_open_disk.disk, &ecs150_open_disk.volume) != 0 ||
        !fat_superblock_is_valid(as_fat(mounted())) ||
        fat_has_finding(as_fat(mounted()), FAT_IMAGE_LENGTH)) {
        block_disk_close();
        return -1;
    }
    memset(descriptors, 0, sizeof descriptors);
    return 0;
}

/* Returns the lowest descriptor with this name, or -1. The name "" finds an unused descriptor. */
static int find_descriptor(const char *name)
{
    for (int fd = 0; fd < FS_OPEN_MAX_COUNT; fd++) {
        if (strcmp(descriptors[fd].name, name) == 0)
            return fd;
    }
    return -1;
}

int fs_umount(void)
{
    for (int fd = 0; fd < FS_OPEN_MAX_COUNT; fd++) {
        if (descriptors[fd].name[0] != '\0')
            return -1;
    }
    return mounted() != NULL ? block_disk_close() : -1;
}

int fs_info(void)
{
    if (mounted() == NULL)
        return -1;
    const struct fat *fs = as_fat(mounted());
    const uint64_t root = fs->geometry.root_offset / BLOCK_SIZE;
    const uint32_t data_blocks = fs->geometry.block_count;
    printf("FS Info:\ntotal_blk_count=%" PRIu64 "\n", fs->geometry.image_bytes / BLOCK_SIZE);
    printf("fat_blk_count=%" PRIu64 "\nrdir_blk=%" PRIu64 "\ndata_blk=%" PRIu64 "\n", root - 1,
           root, root + 1);
    printf("data_blk_count=%" PRIu32 "\n", data_blocks);
    printf("fat_free_ratio=%" PRIu32 "/%" PRIu32 "\n", fs->free_blocks, data_blocks);
    printf("rdir_free_ratio=%" PRIu32 "/%d\n", FS_FILE_MAX_COUNT - fs->entries, FS_FILE_MAX_COUNT);
    return 0;
}

int fs_ls(void)
{
    struct volume *volume = mounted();
    if (volume == NULL)
        return -1;
    puts("FS Ls:");
    uint64_t cursor = 0;
    for (node_id id; (id = volume->ops->next_child(volume, ROOT_NODE, &cursor)) != NO_NODE;) {
        const struct node file = volume_stat(volume, id);
        printf("file: %s, size: %" PRIu64 ", data_blk: %" PRIu32 "\n", file.name, file.size,
               file.first_block);
    }
    return 0;
}

/* Commits if `status` is 0, and otherwise rolls back. Returns 0 or -1. A damaged image is loaded
 * again after a commit, because a change to one file can alter another file's chain. */
static int commit(int status)
{
    const bool was_damaged = report_count(&as_fat(mounted())->findings, SEVERITY_DAMAGE) > 0;
    struct volume *fresh;
    if (volume_finish(mounted(), status) != 0)
        return -1;
    if (was_damaged && ecs150_format.open(ecs150_open_disk.disk, &fresh) == 0) {
        volume_close(mounted());
        ecs150_open_disk.volume = fresh;
    }
    return 0;
}

static bool can_use_name(const char *name)
{
    return mounted() != NULL && name != NULL && name[0] != '\0' &&
           strnlen(name, FS_FILENAME_LEN) < FS_FILENAME_LEN;
}

static node_id find_file(const char *name)
{
    return can_use_name(name) ? mounted()->ops->lookup(mounted(), ROOT_NODE, name) : NO_NODE;
}

static bool chain_ends_well(node_id id)
{
    return fat_node(as_fat(mounted()), id)->ending == ENDS_AT_END_MARK;
}

int fs_create(const char *filename)
{
    node_id id;
    return can_use_name(filename)
               ? commit(volume_create_file(mounted(), ROOT_NODE, filename, 0, &id))
               : -1;
}

int fs_delete(const char *filename)
{
    const node_id id = find_file(filename);
    if (id == NO_NODE || find_descriptor(filename) >= 0 || !chain_ends_well(id))
        return -1;
    return commit(volume_remove(mounted(), id));
}

int fs_open(const char *filename)
{
    const int fd = find_file(filename) != NO_NODE ? find_descriptor("") : -1;
    if (fd >= 0) {
        descriptors[fd] = (struct descriptor){.offset = 0};
        memcpy(descriptors[fd].name, filename, strlen(filename));
    }
    return fd;
}

static node_id file_of(int fd)
{
    return fd >= 0 && fd < FS_OPEN_MAX_COUNT ? find_file(descriptors[fd].name) : NO_NODE;
}

int fs_close(int fd)
{
    if (file_of(fd) == NO_NODE)
        return -1;
    descriptors[fd].name[0] = '\0';
    return 0;
}

int fs_stat(int fd)
{
    const node_id id = file_of(fd);
    const uint64_t size = id != NO_NODE ? volume_stat(mounted(), id).size : UINT64_MAX;
    return size <= INT_MAX ? (int)size : -1;
}

int fs_lseek(int fd, size_t offset)
{
    const node_id id = file_of(fd);
    if (id == NO_NODE || offset > volume_stat(mounted(), id).size)
        return -1;
    descriptors[fd].offset = (uint32_t)offset;
    return 0;
}

static node_id undamaged_file_of(int fd, const void *buf)
{
    const node_id id = buf != NULL ? file_of(fd) : NO_NODE;
    return id != NO_NODE && chain_ends_well(id) && fat_node(as_fat(mounted()), id)->unreadable == 0
               ? id
               : NO_NODE;
}

int fs_write(int fd, void *buf, size_t count)
{
    const node_id id = undamaged_file_of(fd, buf);
    if (id == NO_NODE)
        return -1;
    size_t written;
    const int status = volume_write_some(mounted(), id, descriptors[fd].offset, buf,
                                         (size_t)min_u64(count, INT_MAX), &written);
    if (commit(status) != 0)
        return status == -ERR_NO_BLOCKS ? 0 : -1;
    descriptors[fd].offset += (uint32_t)written;
    return (int)written;
}

int fs_read(int fd, void *buf, size_t count)
{
    const node_id id = undamaged_file_of(fd, buf);
    if (id == NO_NODE)
        return -1;
    const uint32_t offset = descriptors[fd].offset;
    const uint32_t length = (uint32_t)min_u64(count, volume_stat(mounted(), id).size - offset);
    if (mounted()->ops->read(mounted(), id, offset, buf, length) != 0)
        return -1;
    descriptors[fd].offset += length;
    return (int)length;
}
