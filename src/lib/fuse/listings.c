/* Requests that read a directory. */
#include "lib/fuse/handlers.h"

#ifdef HAVE_FUSE

#include <sys/stat.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/volume/alias.h"

enum { DOT_ENTRIES = 2 };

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

static int collect_names(struct volume *volume, node_id directory, struct names *names)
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

/* Returns false if the reply has no room for the entry. */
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
    if (is_removed(server, request->id))
        return 0;
    struct names *names = &server->listings.items[in->fh].names;
    const int status =
        in->offset == 0 || names->count == 0 ? collect_names(volume, request->id, names) : 0;
    const node_id parent =
        request->id == ROOT_NODE ? ROOT_NODE : volume_stat(volume, request->id).parent;

    for (uint64_t next = in->offset; status == 0 && next < names->count; next++) {
        const node_id id = next >= DOT_ENTRIES
                               ? alias_lookup(volume, request->id, names->items[next])
                           : next == 0 ? request->id
                                       : parent;
        if (id == NO_NODE)
            continue;
        struct fuse_dirent head = {
            .ino = kernel_id_of(id),
            .off = next + 1,
            .type = (volume_stat(volume, id).is_directory ? S_IFDIR : S_IFREG) >> TYPE_SHIFT};
        if (!add_dirent(request, (size_t)min_u64(in->size, SERVER_DATA_BYTES), &head,
                        names->items[next]))
            break;
    }
    return status;
}

#endif
