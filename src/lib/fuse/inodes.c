/* Handles requests for the attributes of a node and of the file system. */
#include "lib/fuse/handlers.h"

#ifdef HAVE_FUSE

#include <sys/stat.h>

#include "lib/base/status.h"

/* Only this server changes the image, so the kernel may cache replies for a long time. */
enum { CACHE_SECONDS = 24 * 60 * 60, SECTOR_BYTES = 512, PREFERRED_IO_BYTES = 128 * 1024 };

static struct fuse_attr attributes_of(const struct server *server, node_id id)
{
    struct volume *volume = server->volume;
    const struct node node = volume_stat(volume, id);
    const bool has_times = volume->format->has_times;
    const uint32_t links = node.is_directory ? 2 + node.subdirectories : 1;
    return (struct fuse_attr){
        .ino = kernel_id_of(id),
        .size = node.size,
        .blocks = ((uint64_t)node.blocks * server->block_bytes + SECTOR_BYTES - 1) / SECTOR_BYTES,
        .atime = (uint64_t)(has_times ? node.accessed : server->mount_time),
        .mtime = (uint64_t)(has_times ? node.modified : server->mount_time),
        .ctime = (uint64_t)(has_times ? node.modified : server->mount_time),
        .mode = node.is_directory ? S_IFDIR | 0755 : S_IFREG | 0644,
        .nlink = is_removed(server, id) ? 0 : links,
        .uid = server->user,
        .gid = server->group,
        .blksize = PREFERRED_IO_BYTES,
    };
}

void reply_with_entry(struct server *server, struct request *request, node_id id)
{
    struct fuse_entry_out out = {.entry_valid = CACHE_SECONDS, .attr_valid = CACHE_SECONDS};
    if (id != NO_NODE) {
        count_lookup(server, id);
        out.nodeid = kernel_id_of(id);
        out.attr = attributes_of(server, id);
    }
    reply_with(request, &out, sizeof out);
}

int handle_getattr(struct server *server, struct request *request)
{
    const struct fuse_attr_out out = {.attr_valid = CACHE_SECONDS,
                                      .attr = attributes_of(server, request->id)};
    reply_with(request, &out, sizeof out);
    return 0;
}

static int set_times(struct volume *volume, node_id id, const struct fuse_setattr_in *in)
{
    struct node node = volume_stat(volume, id);
    if (in->valid & FATTR_ATIME)
        node.accessed = in->valid & FATTR_ATIME_NOW ? volume->now : (int64_t)in->atime;
    if (in->valid & FATTR_MTIME)
        node.modified = in->valid & FATTR_MTIME_NOW ? volume->now : (int64_t)in->mtime;
    return volume->ops->set_times(volume, id, node.accessed, node.modified);
}

/* Modes and owners are accepted and not stored, so that cp -p and tar succeed. */
int handle_setattr(struct server *server, struct request *request)
{
    struct volume *volume = server->volume;
    const struct fuse_setattr_in *in = &request->in.setattr;
    int status = 0;
    if (in->valid & FATTR_SIZE)
        status = volume_stat(volume, request->id).is_directory
                     ? -EISDIR
                     : volume->ops->resize(volume, request->id, in->size);
    if (status == 0 && (in->valid & (FATTR_ATIME | FATTR_MTIME)))
        status = set_times(volume, request->id, in);
    status = volume_finish(volume, status);
    return status == 0 ? handle_getattr(server, request) : status;
}

int handle_statfs(struct server *server, struct request *request)
{
    struct usage usage;
    server->volume->ops->usage(server->volume, &usage);
    const uint32_t free_entries =
        usage.entry_limit > 0 ? usage.entry_limit - usage.entries : usage.free_blocks;
    const struct fuse_statfs_out out = {{
        .blocks = usage.data_blocks,
        .bfree = usage.free_blocks,
        .bavail = usage.free_blocks,
        .files = (uint64_t)usage.entries + free_entries,
        .ffree = free_entries,
        .bsize = usage.block_bytes,
        .frsize = usage.block_bytes,
        .namelen = (uint32_t)server->volume->format->longest_name,
    }};
    reply_with(request, &out, sizeof out);
    return 0;
}

#endif
