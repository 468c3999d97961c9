/* Handles requests on open files. No file handle is needed, because a node keeps its id when it is
 * renamed or unlinked. */
#include "lib/fuse/handlers.h"

#ifdef HAVE_FUSE

#include <fcntl.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/volume/edit.h"

int handle_open(struct server *server, struct request *request)
{
    struct volume *volume = server->volume;
    if (server->read_only && (request->in.open.flags & O_ACCMODE) != O_RDONLY)
        return -EROFS;
    /* A damaged file bypasses the page cache, which would treat a short read as the end of the file
     * and hide the error. */
    const struct node node = volume_stat(volume, request->id);
    const struct fuse_open_out out = {.open_flags = node.readable < node.size ? FOPEN_DIRECT_IO
                                                                              : FOPEN_KEEP_CACHE};
    reply_with(request, &out, sizeof out);
    return 0;
}

int handle_read(struct server *server, struct request *request)
{
    const struct fuse_read_in *in = &request->in.read;
    const struct node node = volume_stat(server->volume, request->id);
    if (in->offset >= node.readable)
        return in->offset < node.size ? -EIO : 0;
    request->reply_length =
        (size_t)min_u64(min_u64(in->size, SERVER_DATA_BYTES), node.readable - in->offset);
    return server->volume->ops->read(server->volume, request->id, in->offset, request->reply,
                                     request->reply_length);
}

int handle_write(struct server *server, struct request *request)
{
    const struct fuse_write_in *in = &request->in.write;
    if (in->size > request->data_length)
        return -EINVAL;
    size_t written;
    const int status = volume_write_some(server->volume, request->id, in->offset, request->data,
                                         in->size, &written);
    const struct fuse_write_out out = {.size = (uint32_t)written};
    reply_with(request, &out, sizeof out);
    return volume_finish(server->volume, status);
}

int handle_fsync(struct server *server, struct request *request)
{
    (void)request;
    return server->read_only ? 0 : disk_sync(server->volume->disk);
}

#endif
