#include "lib/volume/path.h"

#include "lib/base/bytes.h"

static node_id look_up(struct volume *volume, struct location *location, const char *name,
                       size_t length)
{
    length = (size_t)min_u64(length, NAME_CAPACITY);
    memcpy(location->name, name, length);
    location->name[length] = '\0';
    return volume->ops->lookup(volume, location->directory, location->name);
}

/* Looks up the first name in `path`, and returns the rest of the path. */
static const char *step(struct volume *volume, const char *path, struct location *location)
{
    const size_t length = strcspn(path, "/");
    location->wants_directory = false;
    location->id = path[length] == '/'
                       ? look_up(volume, location, path, strnlen(path, NAME_CAPACITY))
                       : NO_NODE;
    if (location->id != NO_NODE)
        return path + strlen(path);

    location->id = look_up(volume, location, path, length);
    if (location->id == NO_NODE && (length == 0 || strcmp(location->name, ".") == 0))
        location->id = location->directory;
    else if (location->id == NO_NODE && strcmp(location->name, "..") == 0)
        location->id = location->directory == ROOT_NODE
                           ? ROOT_NODE
                           : volume_stat(volume, location->directory).parent;
    location->wants_directory = path[length] == '/';
    return path + length + location->wants_directory;
}

int path_locate(struct volume *volume, const char *path, struct location *location)
{
    return path_locate_from(volume, ROOT_NODE, path, location);
}

int path_locate_from(struct volume *volume, node_id start, const char *path,
                     struct location *location)
{
    *location = (struct location){.id = start, .directory = start};
    while (*path != '\0') {
        location->directory = location->id;
        path = step(volume, path, location);
        location->rest = path;
        if (location->id == NO_NODE)
            return path[strspn(path, "/")] == '\0' ? 0 : -ENOENT;
        if (location->wants_directory && !volume_stat(volume, location->id).is_directory)
            return -ENOTDIR;
    }
    return 0;
}

int path_find(struct volume *volume, const char *path, node_id *id)
{
    struct location location;
    const int status = path_locate(volume, path, &location);
    *id = location.id;
    return status == 0 && *id == NO_NODE ? -ENOENT : status;
}

struct node_path node_path(struct volume *volume, node_id id)
{
    struct node_path path;
    char *start = path.text + sizeof path.text - 1;
    *start = '\0';
    const char *lead = id == ROOT_NODE ? "/" : "";
    while (id != ROOT_NODE && lead[0] == '\0') {
        const struct node node = volume_stat(volume, id);
        const size_t length = strlen(node.name);
        if ((size_t)(start - path.text) < length + sizeof "/...") {
            lead = "...";
            break;
        }
        start = memcpy(start - length, node.name, length);
        *--start = '/';
        id = node.parent;
        lead = id == NO_NODE ? "?" : "";
    }
    start = memcpy(start - strlen(lead), lead, strlen(lead));
    memmove(path.text, start, strlen(start) + 1);
    return path;
}
