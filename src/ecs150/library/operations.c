/* Like the course's library, this mounts an image that has damaged files. Only the calls that use a
 * damaged file fail. */
#include "ecs150/library/operations.h"

#include <inttypes.h>
#include <limits.h>

#include "ecs150/format/ecs150.h"
#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/findings.h"
#include "lib/volume/edit.h"

int ecs150_mount(struct open_disk *fs)
{
    fs->status = ecs150_format.open(fs->disk, &fs->volume);
    return fs->status == 0 && fat_superblock_is_valid(as_fat(fs->volume)) &&
                   !fat_has_finding(as_fat(fs->volume), FAT_IMAGE_LENGTH)
               ? 0
               : -1;
}

/* Returns the lowest descriptor with this name, or -1. The name "" finds an unused descriptor. */
static int find_descriptor(const struct open_disk *fs, const char *name)
{
    for (int fd = 0; fd < FS_OPEN_MAX_COUNT; fd++) {
        if (strcmp(fs->descriptors[fd].name, name) == 0)
            return fd;
    }
    return -1;
}

bool ecs150_can_unmount(const struct open_disk *fs)
{
    for (int fd = 0; fd < FS_OPEN_MAX_COUNT; fd++) {
        if (fs->descriptors[fd].name[0] != '\0')
            return false;
    }
    return fs->volume != NULL;
}

int ecs150_close_disk(struct open_disk *fs)
{
    volume_close(fs->volume);
    const int status = disk_close(fs->disk);
    *fs = (struct open_disk){0};
    return status;
}

int ecs150_info(const struct open_disk *fs, FILE *out)
{
    if (fs->volume == NULL)
        return -1;
    const struct fat *fat = as_fat(fs->volume);
    const uint64_t root = fat->geometry.root_offset / ECS150_BLOCK_BYTES;
    const uint32_t data_blocks = fat->geometry.block_count;
    fprintf(out, "FS Info:\ntotal_blk_count=%" PRIu64 "\n",
            fat->geometry.image_bytes / ECS150_BLOCK_BYTES);
    fprintf(out, "fat_blk_count=%" PRIu64 "\nrdir_blk=%" PRIu64 "\ndata_blk=%" PRIu64 "\n",
            root - 1, root, root + 1);
    fprintf(out, "data_blk_count=%" PRIu32 "\n", data_blocks);
    fprintf(out, "fat_free_ratio=%" PRIu32 "/%" PRIu32 "\n", fat->free_blocks, data_blocks);
    fprintf(out, "rdir_free_ratio=%" PRIu32 "/%d\n", FS_FILE_MAX_COUNT - fat->entries,
            FS_FILE_MAX_COUNT);
    return 0;
}

int ecs150_ls(const struct open_disk *fs, FILE *out)
{
    struct volume *volume = fs->volume;
    if (volume == NULL)
        return -1;
    fputs("FS Ls:\n", out);
    uint64_t cursor = 0;
    for (node_id id; (id = volume->ops->next_child(volume, ROOT_NODE, &cursor)) != NO_NODE;) {
        const struct node file = volume_stat(volume, id);
        fprintf(out, "file: %s, size: %" PRIu64 ", data_blk: %" PRIu32 "\n", file.name, file.size,
                file.first_block);
    }
    return 0;
}

/* Commits if `status` is 0, and otherwise rolls back. Returns 0 or -1. A damaged image is loaded
 * again after a commit, because a change to one file can alter another file's chain. */
static int commit(struct open_disk *fs, int status)
{
    const bool was_damaged = report_count(&as_fat(fs->volume)->findings, SEVERITY_DAMAGE) > 0;
    struct volume *fresh;
    fs->status = volume_finish(fs->volume, status);
    if (fs->status != 0)
        return -1;
    if (was_damaged && ecs150_format.open(fs->disk, &fresh) == 0) {
        volume_close(fs->volume);
        fs->volume = fresh;
    }
    return 0;
}

static bool can_use_name(const struct open_disk *fs, const char *name)
{
    return fs->volume != NULL && name != NULL && name[0] != '\0' &&
           strnlen(name, FS_FILENAME_LEN) < FS_FILENAME_LEN;
}

node_id ecs150_find_file(const struct open_disk *fs, const char *name)
{
    return can_use_name(fs, name) ? fs->volume->ops->lookup(fs->volume, ROOT_NODE, name) : NO_NODE;
}

static bool chain_ends_well(const struct open_disk *fs, node_id id)
{
    return fat_node(as_fat(fs->volume), id)->ending == ENDS_AT_END_MARK;
}

int ecs150_create(struct open_disk *fs, const char *name)
{
    node_id id;
    return can_use_name(fs, name)
               ? commit(fs, volume_create_file(fs->volume, ROOT_NODE, name, 0, &id))
               : -1;
}

int ecs150_delete(struct open_disk *fs, const char *name)
{
    const node_id id = ecs150_find_file(fs, name);
    if (id == NO_NODE || find_descriptor(fs, name) >= 0 || !chain_ends_well(fs, id))
        return -1;
    return commit(fs, volume_remove(fs->volume, id));
}

int ecs150_open(struct open_disk *fs, const char *name)
{
    const int fd = ecs150_find_file(fs, name) != NO_NODE ? find_descriptor(fs, "") : -1;
    if (fd >= 0) {
        fs->descriptors[fd] = (struct descriptor){.offset = 0};
        memcpy(fs->descriptors[fd].name, name, strlen(name));
    }
    return fd;
}

node_id ecs150_file_of(const struct open_disk *fs, int fd)
{
    return fd >= 0 && fd < FS_OPEN_MAX_COUNT ? ecs150_find_file(fs, fs->descriptors[fd].name)
                                             : NO_NODE;
}

int ecs150_close(struct open_disk *fs, int fd)
{
    if (ecs150_file_of(fs, fd) == NO_NODE)
        return -1;
    fs->descriptors[fd].name[0] = '\0';
    return 0;
}

int ecs150_stat(const struct open_disk *fs, int fd)
{
    const node_id id = ecs150_file_of(fs, fd);
    const uint64_t size = id != NO_NODE ? volume_stat(fs->volume, id).size : UINT64_MAX;
    return size <= INT_MAX ? (int)size : -1;
}

int ecs150_lseek(struct open_disk *fs, int fd, size_t offset)
{
    const node_id id = ecs150_file_of(fs, fd);
    if (id == NO_NODE || offset > volume_stat(fs->volume, id).size)
        return -1;
    fs->descriptors[fd].offset = (uint32_t)offset;
    return 0;
}

static node_id undamaged_file_of(const struct open_disk *fs, int fd, const void *buffer)
{
    const node_id id = buffer != NULL ? ecs150_file_of(fs, fd) : NO_NODE;
    return id != NO_NODE && chain_ends_well(fs, id) &&
                   fat_node(as_fat(fs->volume), id)->unreadable == 0
               ? id
               : NO_NODE;
}

int ecs150_write(struct open_disk *fs, int fd, const void *buffer, size_t count)
{
    const node_id id = undamaged_file_of(fs, fd, buffer);
    if (id == NO_NODE)
        return -1;
    size_t written;
    const int status = volume_write_some(fs->volume, id, fs->descriptors[fd].offset, buffer,
                                         (size_t)min_u64(count, INT_MAX), &written);
    if (commit(fs, status) != 0)
        return status == -ERR_NO_BLOCKS ? 0 : -1;
    fs->descriptors[fd].offset += (uint32_t)written;
    return (int)written;
}

int ecs150_read(struct open_disk *fs, int fd, void *buffer, size_t count)
{
    const node_id id = undamaged_file_of(fs, fd, buffer);
    if (id == NO_NODE)
        return -1;
    const uint32_t offset = fs->descriptors[fd].offset;
    const uint32_t length = (uint32_t)min_u64(count, volume_stat(fs->volume, id).size - offset);
    if (fs->volume->ops->read(fs->volume, id, offset, buffer, length) != 0)
        return -1;
    fs->descriptors[fd].offset += length;
    return (int)length;
}
