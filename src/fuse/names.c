/* Requests on the names in a directory. */
#include "fuse/handlers.h"

#ifdef HAVE_FUSE

#include <stdlib.h>
#include <sys/stat.h>

#include "base/bytes.h"
#include "base/status.h"
#include "volume/alias.h"
#include "volume/edit.h"

enum { RENAME_MAY_NOT_REPLACE = 1, DOT_ENTRIES = 2 };

int handle_lookup(struct server *server, struct request *request)
{
    const char *name = request->names[0];
    const node_id id = alias_lookup(server->volume, request->id, name);
    if (id == NO_NODE && strlen(name) > server->volume->format->longest_name)
        return -ENAMETOOLONG;
    return reply_with_entry(server, request, id);
}

static int make_node(struct server *server, struct request *request, bool is_directory)
{
    struct volume *volume = server->volume;
    const node_id directory = request->id;
    int status = is_directory
                     ? volume_create_directory(volume, directory, request->names[0], &request->id)
                     : volume_create_file(volume, directory, request->names[0], 0, &request->id);
    if (status == 0)
        status = reply_with_entry(server, request, request->id);
    const bool was_announced = status == 0;
    status = volume_finish(volume, status);
    if (status != 0 && was_announced)
        forget_if_gone(server, request->id, false);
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
    forget_if_gone(server, id, status != 0);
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
    if (id == NO_NODE)
        return -ENOENT;
    if (flags > RENAME_MAY_NOT_REPLACE || (flags != 0 && replaced != NO_NODE))
        return flags > RENAME_MAY_NOT_REPLACE ? -EINVAL : -EEXIST;
    status = volume_finish(volume, volume_rename(volume, id, directory, request->names[1]));
    forget_if_gone(server, replaced, status != 0 || replaced == id);
    return status;
}

int handle_opendir(struct server *server, struct request *request)
{
    struct fuse_open_out out = {.fh = 0};
    while (out.fh < server->listings.count && server->listings.items[out.fh].open)
        out.fh++;
    if (out.fh == server->listings.count && ARRAY_PUSH(&server->listings, (struct listing){0}) != 0)
        return -ENOMEM;
    server->listings.items[out.fh].open = true;
    reply_with(request, &out, sizeof out);
    return 0;
}

static bool is_listing(const struct server *server, uint64_t handle)
{
    return handle < server->listings.count && server->listings.items[handle].open;
}

int handle_releasedir(struct server *server, struct request *request)
{
    if (!is_listing(server, request->in.release.fh))
        return -EBADF;
    struct listing *listing = &server->listings.items[request->in.release.fh];
    names_free(&listing->names);
    listing->open = false;
    return 0;
}

static int take_names(struct volume *volume, node_id directory, struct names *names)
{
    names_free(names);
    int status = names_take(names, strdup("."));
    if (status == 0)
        status = names_take(names, strdup(".."));
    uint64_t cursor = 0;
    for (node_id id;
         status == 0 && (id = volume->ops->next_child(volume, directory, &cursor)) != NO_NODE;)
        status = names_take(names, strdup(alias_of(volume, id).text));
    return status;
}

/* Returns whether it fitted. */
static bool add_dirent(struct request *request, size_t room, struct fuse_dirent *head,
                       const char *name)
{
    head->namelen = (uint32_t)strlen(name);
    const size_t padding = FUSE_DIRENT_SIZE(head) - FUSE_NAME_OFFSET - head->namelen;
    if (request->reply_length + FUSE_DIRENT_SIZE(head) > room)
        return false;
    reply_with(request, head, FUSE_NAME_OFFSET);
    reply_with(request, name, head->namelen);
    reply_with(request, (const uint8_t[sizeof(uint64_t)]){0}, padding);
    return true;
}

int handle_readdir(struct server *server, struct request *request)
{
    enum { TYPE_SHIFT = 12 };
    struct volume *volume = server->volume;
    const struct fuse_read_in *in = &request->in.read;
    if (!is_listing(server, in->fh))
        return -EBADF;
    struct names *names = &server->listings.items[in->fh].names;
    const int status =
        in->offset == 0 || names->count == 0 ? take_names(volume, request->id, names) : 0;
    const node_id above =
        request->id == ROOT_NODE ? ROOT_NODE : volume_stat(volume, request->id).parent;

    for (uint64_t next = in->offset; status == 0 && next < names->count; next++) {
        const node_id id = next >= DOT_ENTRIES
                               ? alias_lookup(volume, request->id, names->items[next])
                           : next == 0 ? request->id
                                       : above;
        if (id == NO_NODE)
            continue;
        struct fuse_dirent head = {
            .ino = (uint64_t)id + FUSE_ROOT_ID,
            .off = next + 1,
            .type = (volume_stat(volume, id).is_directory ? S_IFDIR : S_IFREG) >> TYPE_SHIFT};
        if (!add_dirent(request, (size_t)min_u64(in->size, SERVER_DATA_BYTES), &head,
                        names->items[next]))
            break;
    }
    return status;
}

#endif
