/* Counts the kernel's references to each node. Every reply with an entry adds a reference, and
 * FORGET subtracts references. A node with references is held (see `hold` in volume.h), so removing
 * it removes only its name. */
#include "lib/fuse/handlers.h"

#ifdef HAVE_FUSE

#include "lib/base/status.h"

int find_inode(const struct server *server, uint64_t kernel_id, node_id *id)
{
    const uint64_t index = kernel_id - FUSE_ROOT_ID;
    *id = (node_id)index;
    const bool is_known = index == ROOT_NODE ||
                          (index < server->inodes.count && server->inodes.items[index].lookups > 0);
    return is_known ? 0 : -ESTALE;
}

int reserve_inode(struct server *server, node_id id)
{
    if (ARRAY_RESERVE(&server->inodes, (size_t)id + 1) != 0)
        return -ENOMEM;
    while (server->inodes.count <= id)
        server->inodes.items[server->inodes.count++] = (struct inode_state){0};
    return 0;
}

void count_lookup(struct server *server, node_id id)
{
    if (server->inodes.items[id].lookups++ == 0 && !server->read_only)
        server->volume->ops->hold(server->volume, id);
}

void note_removal(struct server *server, node_id id)
{
    if (id < server->inodes.count && server->inodes.items[id].lookups > 0) {
        server->inodes.items[id].removed = true;
        server->removed_nodes++;
    }
}

bool is_removed(const struct server *server, node_id id)
{
    return id < server->inodes.count && server->inodes.items[id].removed;
}

bool server_has_removed_nodes(const struct server *server)
{
    return server->removed_nodes > 0;
}

/* If freeing a removed node fails, it stays held, and forget_all tries again. */
static int release_node(struct server *server, node_id id)
{
    struct volume *volume = server->volume;
    struct inode_state *inode = &server->inodes.items[id];
    inode->lookups = 0;
    if (server->read_only)
        return 0;
    int status = volume->ops->release(volume, id);
    if (!inode->removed)
        return status;
    status = volume_finish(volume, status);
    if (status != 0) {
        volume->ops->hold(volume, id);
        return status;
    }
    inode->removed = false;
    server->removed_nodes--;
    return 0;
}

static int forget(struct server *server, uint64_t kernel_id, uint64_t lookups)
{
    node_id id;
    const int status = find_inode(server, kernel_id, &id);
    if (status != 0 || id == ROOT_NODE)
        return status;
    if (lookups >= server->inodes.items[id].lookups)
        return release_node(server, id);
    server->inodes.items[id].lookups -= lookups;
    return 0;
}

int handle_forget(struct server *server, struct request *request)
{
    return forget(server, kernel_id_of(request->id), request->in.forget.nlookup);
}

int handle_batch_forget(struct server *server, struct request *request)
{
    struct fuse_forget_one one;
    const uint32_t count = request->in.batch_forget.count;
    if (count > request->data_length / sizeof one)
        return -EINVAL;
    int status = 0;
    for (uint32_t i = 0; i < count; i++) {
        memcpy(&one, request->data + i * sizeof one, sizeof one);
        status = first_failure(status, forget(server, one.nodeid, one.nlookup));
    }
    return status;
}

int forget_all(struct server *server)
{
    int status = 0;
    for (node_id id = 0; id < server->inodes.count; id++) {
        if (server->inodes.items[id].lookups > 0 || server->inodes.items[id].removed)
            status = first_failure(status, release_node(server, id));
    }
    return status;
}

#endif
