/* Requests on the names in a directory. */
#include "lib/fuse/handlers.h"

#ifdef HAVE_FUSE

#include <sys/stat.h>

#include "lib/base/status.h"
#include "lib/volume/alias.h"
#include "lib/volume/edit.h"

enum { RENAME_MAY_NOT_REPLACE = 1 };

int handle_lookup(struct server *server, struct request *request)
{
    const char *name = request->names[0];
    const node_id id = alias_lookup(server->volume, request->id, name);
    if (id == NO_NODE && strlen(name) > server->volume->format->longest_name)
        return -ENAMETOOLONG;
    const int status = id != NO_NODE ? reserve_inode(server, id) : 0;
    if (status == 0)
        reply_with_entry(server, request, id);
    return status;
}

static int make_node(struct server *server, struct request *request, bool is_directory)
{
    struct volume *volume = server->volume;
    const node_id directory = request->id;
    if (is_removed(server, directory))
        return -ENOENT;
    int status = is_directory
                     ? volume_create_directory(volume, directory, request->names[0], &request->id)
                     : volume_create_file(volume, directory, request->names[0], 0, &request->id);
    if (status == 0)
        status = reserve_inode(server, request->id);
    status = volume_finish(volume, status);
    if (status == 0)
        reply_with_entry(server, request, request->id);
    return status;
}

int handle_mkdir(struct server *server, struct request *request)
{
    return make_node(server, request, true);
}

int handle_mknod(struct server *server, struct request *request)
{
    return S_ISREG(request->in.mknod.mode) ? make_node(server, request, false) : -EPERM;
}

int handle_create(struct server *server, struct request *request)
{
    const int status = make_node(server, request, false);
    return status == 0 ? handle_open(server, request) : status;
}

static int remove_node(struct server *server, const struct request *request, bool is_directory)
{
    struct volume *volume = server->volume;
    const node_id id = alias_lookup(volume, request->id, request->names[0]);
    if (id == NO_NODE)
        return -ENOENT;
    if (volume_stat(volume, id).is_directory != is_directory)
        return is_directory ? -ENOTDIR : -EISDIR;
    const int status = volume_finish(volume, volume_remove(volume, id));
    if (status == 0)
        note_removal(server, id);
    return status;
}

int handle_unlink(struct server *server, struct request *request)
{
    return remove_node(server, request, false);
}

int handle_rmdir(struct server *server, struct request *request)
{
    return remove_node(server, request, true);
}

int handle_rename(struct server *server, struct request *request)
{
    struct volume *volume = server->volume;
    const uint32_t flags = request->in.rename.flags;
    node_id directory;
    int status = find_inode(server, request->in.rename.newdir, &directory);
    if (status != 0)
        return status;
    const node_id id = alias_lookup(volume, request->id, request->names[0]);
    const node_id replaced = volume->ops->lookup(volume, directory, request->names[1]);
    if (id == NO_NODE || is_removed(server, directory))
        return -ENOENT;
    if (flags > RENAME_MAY_NOT_REPLACE || (flags != 0 && replaced != NO_NODE))
        return flags > RENAME_MAY_NOT_REPLACE ? -EINVAL : -EEXIST;
    status = volume_finish(volume, volume_rename(volume, id, directory, request->names[1]));
    if (status == 0 && replaced != id)
        note_removal(server, replaced);
    return status;
}

#endif
