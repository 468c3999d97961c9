/* The functions of libcs3620.a for directories and files. include/cs3620/fs.h describes them. */
#include "cs3620/fs.h"

#include <stdlib.h>
#include <time.h>

#include "cs3620/format/cs3620.h"
#include "cs3620/library/loaded.h"
#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/nodes.h"
#include "lib/volume/edit.h"
#include "lib/volume/path.h"

_Static_assert(sizeof(entry_t) == CS3620_ENTRY_BYTES, "an entry_t is its bytes on the disk");

static struct volume *loaded(void)
{
    return cs3620_loaded.image.volume;
}

static const struct fat_node *node_of(node_id id)
{
    return fat_node(as_fat(loaded()), id);
}

static int begin_change(void)
{
    loaded()->now = time(NULL);
    return cs3620_loaded.read_only ? -EROFS : 0;
}

static int check_names(const char *path)
{
    for (size_t length; *path != '\0'; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        if (length > cs3620_format.longest_name)
            return -ENAMETOOLONG;
        if (length > 0 && length <= 2 && strspn(path, ".") == length)
            return -EINVAL;
    }
    return 0;
}

static int locate(const char *path, struct location *at)
{
    static const char starter_root[] = "root";
    const size_t root_length = strlen(starter_root);
    if (loaded() == NULL)
        return -ENODEV;
    if (path == NULL)
        return -EINVAL;
    if (strcspn(path, "/") == root_length && strncmp(path, starter_root, root_length) == 0)
        path += root_length;
    else if (path[0] != '/')
        return -EINVAL;

    int status = loaded()->has_bad_superblock ? -ERR_DAMAGED : check_names(path);
    if (status != 0)
        return status;
    status = path_locate(loaded(), path, at);
    /* If the directory is damaged, the name may have been lost. Report damage, not a missing
     * file. */
    return at->id == NO_NODE && node_of(at->directory)->damaged ? -ERR_DAMAGED : status;
}

static int find(const char *path, bool wants_directory, node_id *id)
{
    struct location at;
    const int status = locate(path, &at);
    if (status != 0 || at.id == NO_NODE)
        return first_failure(status, -ENOENT);
    *id = at.id;
    return node_of(*id)->is_directory == wants_directory ? 0 : wants_directory ? -ENOTDIR : -EISDIR;
}

static int directory_of(int handle, node_id *id)
{
    if (loaded() == NULL)
        return -ENODEV;
    const struct fat *fs = as_fat(loaded());
    *id = handle >= 0 && (uint32_t)handle < fs->geometry.block_count
              ? fat_owner(fs, (uint32_t)handle)
              : NO_NODE;
    const bool is_live = *id != NO_NODE && node_of(*id)->live && node_of(*id)->is_directory &&
                         node_of(*id)->first == (uint32_t)handle;
    return is_live ? 0 : -EBADF;
}

int fs_opendir(char *absolute_path)
{
    node_id id = ROOT_NODE;
    int status = find(absolute_path, true, &id);
    if (status == 0 && node_of(id)->blocks == 0)
        status = -ERR_DAMAGED;
    return cs3620_end_call(status, status == 0 ? (int)node_of(id)->first : 0);
}

void fs_mkdir(int dh, char *child_name)
{
    node_id directory;
    node_id id;
    int status = directory_of(dh, &directory);
    if (status == 0)
        status = child_name != NULL ? begin_change() : -EINVAL;
    if (status == 0)
        status =
            volume_finish(loaded(), volume_create_directory(loaded(), directory, child_name, &id));
    cs3620_end_void_call(__func__, status);
}

entry_t *fs_ls(int dh, int child_num)
{
    node_id directory;
    int status = directory_of(dh, &directory);
    if (status == 0 && child_num < 0)
        status = -EINVAL;
    const node_id id =
        status == 0 ? node_nth_child(as_fat(loaded()), directory, (uint32_t)child_num) : NO_NODE;
    if (id == NO_NODE) {
        cs3620_end_call(status == 0 && node_of(directory)->damaged ? -ERR_DAMAGED : status, 0);
        return NULL;
    }
    /* The extra zero byte ends a 16-byte name, for callers that print the name as a string. */
    void *copy = calloc(1, sizeof(entry_t) + 1);
    const uint64_t offset = fat_block_offset(as_fat(loaded()), node_of(id)->first);
    status = copy != NULL ? disk_read(loaded()->disk, offset, copy, sizeof(entry_t)) : -ENOMEM;
    if (status != 0) {
        free(copy);
        copy = NULL;
    }
    cs3620_end_call(status, 0);
    return copy;
}

/* Returns the lowest handle that is open on this file, or -1. With `writers_only`, only handles for
 * writing count. ROOT_NODE finds an unused handle. */
static int find_handle(node_id file, bool writers_only)
{
    for (int number = 0; number < HANDLE_COUNT; number++) {
        const struct handle *handle = &cs3620_loaded.handles[number];
        if (handle->file == file && (handle->writes || !writers_only))
            return number;
    }
    return -1;
}

static int empty_or_create(struct location *at)
{
    const int status = begin_change();
    if (status != 0)
        return status;
    return volume_finish(loaded(), at->id != NO_NODE ? loaded()->ops->resize(loaded(), at->id, 0)
                                                     : volume_create_file(loaded(), at->directory,
                                                                          at->name, 0, &at->id));
}

static int open_file(const char *path, const char *mode, int *number)
{
    struct location at;
    if (loaded() != NULL && (mode == NULL || (strcmp(mode, "r") != 0 && strcmp(mode, "w") != 0)))
        return -EINVAL;
    int status = locate(path, &at);
    if (status != 0)
        return status == -ERR_DAMAGED && mode[0] == 'w' ? -EROFS : status;
    const bool writes = mode[0] == 'w';
    if (at.id == NO_NODE && !writes)
        return -ENOENT;
    if (at.id == NO_NODE ? at.wants_directory : node_of(at.id)->is_directory)
        return -EISDIR;
    if (at.id != NO_NODE && find_handle(at.id, !writes) >= 0)
        return -EBUSY;
    *number = find_handle(ROOT_NODE, false);
    status = *number < 0 ? -EMFILE : writes ? empty_or_create(&at) : 0;
    if (status == 0)
        cs3620_loaded.handles[*number] = (struct handle){at.id, writes, 0};
    return status;
}

int fs_open(char *absolute_path, char *mode)
{
    int number = -1;
    const int status = open_file(absolute_path, mode, &number);
    return cs3620_end_call(status, number);
}

static int handle_of(int number, struct handle **handle)
{
    if (loaded() == NULL)
        return -ENODEV;
    if (number < 0 || number >= HANDLE_COUNT || cs3620_loaded.handles[number].file == ROOT_NODE)
        return -EBADF;
    *handle = &cs3620_loaded.handles[number];
    return 0;
}

int fs_close(int fh)
{
    struct handle *handle;
    const int status = handle_of(fh, &handle);
    if (status == 0)
        *handle = (struct handle){.file = ROOT_NODE};
    return cs3620_end_call(status, 0);
}

static int begin_transfer(const void *buffer, int count, int stream, bool writes,
                          struct handle **handle)
{
    const int status = handle_of(stream, handle);
    if (status != 0 || (*handle)->writes != writes)
        return first_failure(status, -EBADF);
    return buffer != NULL && count >= 0 ? 0 : -EINVAL;
}

int fs_write(const void *buffer, int count, int stream)
{
    struct handle *handle;
    size_t written = 0;
    int status = begin_transfer(buffer, count, stream, true, &handle);
    if (status == 0)
        status = volume_finish(loaded(), volume_write_some(loaded(), handle->file,
                                                           node_of(handle->file)->size, buffer,
                                                           (size_t)count, &written));
    return cs3620_end_call(status, (int)written);
}

int fs_read(const void *buffer, int count, int stream)
{
    /* The handout declares `buffer` const, but fs_read must write to it. */
    const union {
        const void *as_declared;
        void *writable;
    } target = {buffer};
    struct handle *handle;
    int status = begin_transfer(buffer, count, stream, false, &handle);
    if (status != 0)
        return cs3620_end_call(status, 0);
    const struct node file = volume_stat(loaded(), handle->file);
    const uint32_t length = (uint32_t)min_u64((uint64_t)count, file.size - handle->offset);
    status =
        (uint64_t)handle->offset + length > file.readable
            ? -ERR_DAMAGED
            : loaded()->ops->read(loaded(), handle->file, handle->offset, target.writable, length);
    if (status == 0)
        handle->offset += length;
    return cs3620_end_call(status, (int)length);
}

static int remove_path(const char *path, bool is_directory)
{
    node_id id = ROOT_NODE;
    int status = find(path, is_directory, &id);
    if (status == 0 && (id == ROOT_NODE || find_handle(id, false) >= 0))
        status = -EBUSY;
    if (status == 0)
        status = begin_change();
    return cs3620_end_call(
        status == 0 ? volume_finish(loaded(), volume_remove(loaded(), id)) : status, 0);
}

int fs_rm(char *absolute_path)
{
    return remove_path(absolute_path, false);
}

int fs_rmdir(char *absolute_path)
{
    return remove_path(absolute_path, true);
}
