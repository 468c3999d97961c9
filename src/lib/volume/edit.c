#include "lib/volume/edit.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/volume/walk.h"

static int check_new_name(struct volume *volume, node_id directory, const char *name)
{
    if (!volume_stat(volume, directory).is_directory)
        return -ENOTDIR;
    if (strlen(name) > volume->format->longest_name)
        return -ERR_LONG_NAME;
    return name[0] != '\0' ? 0 : -ERR_BAD_NAME;
}

static int create(struct volume *volume, node_id directory, const char *name, bool is_directory,
                  uint64_t size, node_id *id)
{
    const int status = check_new_name(volume, directory, name);
    if (status != 0)
        return status;
    if (volume->ops->lookup(volume, directory, name) != NO_NODE)
        return -EEXIST;
    return volume->ops->create(volume, directory, name, is_directory, size, id);
}

int volume_create_file(struct volume *volume, node_id directory, const char *name, uint64_t size,
                       node_id *id)
{
    return create(volume, directory, name, false, size, id);
}

int volume_create_directory(struct volume *volume, node_id directory, const char *name, node_id *id)
{
    if (!volume->format->has_directories)
        return -ERR_NO_DIRECTORIES;
    return create(volume, directory, name, true, 0, id);
}

int volume_remove(struct volume *volume, node_id id)
{
    if (id == ROOT_NODE)
        return -ERR_IS_ROOT;
    return volume_stat(volume, id).children > 0 ? -ENOTEMPTY : volume->ops->remove(volume, id);
}

int volume_remove_tree(struct volume *volume, node_id id)
{
    if (id == ROOT_NODE)
        return -ERR_IS_ROOT;
    /* The nodes are removed in reverse order. Children then go before their parents, and no entry
     * has to move to fill a gap. */
    ARRAY(node_id) to_remove = {0};
    struct walk walk;
    int status = 0;
    walk_start(&walk, volume, id);
    while (status == 0 && walk_next(&walk))
        status = walk.leaving ? 0 : ARRAY_PUSH(&to_remove, walk.id);
    status = first_failure(status, walk_end(&walk));
    while (status == 0 && to_remove.count > 0)
        status = volume->ops->remove(volume, to_remove.items[--to_remove.count]);
    free(to_remove.items);
    return status;
}

int volume_write_some(struct volume *volume, node_id id, uint64_t offset, const void *bytes,
                      size_t length, size_t *written)
{
    const uint64_t limit = volume->ops->largest_size(volume, id);
    *written = offset < limit ? (size_t)min_u64(length, limit - offset) : 0;
    if (*written == 0 && length > 0)
        return offset >= UINT32_MAX ? -ERR_LARGE_FILE : -ERR_NO_BLOCKS;
    return volume->ops->write(volume, id, offset, bytes, *written);
}

static bool is_within(struct volume *volume, node_id id, node_id directory)
{
    while (id != NO_NODE && id != directory)
        id = volume_stat(volume, id).parent;
    return id == directory;
}

int volume_rename(struct volume *volume, node_id id, node_id directory, const char *name)
{
    const node_id replaced = volume->ops->lookup(volume, directory, name);
    if (id == ROOT_NODE)
        return -ERR_IS_ROOT;
    if (replaced == id)
        return 0;
    int status = check_new_name(volume, directory, name);
    const bool is_directory = volume_stat(volume, id).is_directory;
    if (status == 0 && is_directory && is_within(volume, directory, id))
        status = -ERR_INTO_ITSELF;
    if (status == 0 && replaced != NO_NODE) {
        if (volume_stat(volume, replaced).is_directory == is_directory)
            status = volume_remove(volume, replaced);
        else
            status = is_directory ? -ENOTDIR : -EISDIR;
    }
    return status == 0 ? volume->ops->move(volume, id, directory, name) : status;
}
