/* Decodes each request, and calls its handler. */
#include "lib/fuse/handlers.h"

#ifdef HAVE_FUSE

#include <inttypes.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"

enum { OLDEST_MINOR_VERSION = 23, PAGE_BYTES = 4096 };

static int handle_init(struct server *server, struct request *request)
{
    (void)server;
    const struct fuse_init_in *in = &request->in.init;
    if (in->major != FUSE_KERNEL_VERSION || in->minor < OLDEST_MINOR_VERSION)
        return -EPROTO;
    /* No write-back cache: a write that has returned must be in the image. */
    const struct fuse_init_out out = {
        .major = FUSE_KERNEL_VERSION,
        .minor = FUSE_KERNEL_MINOR_VERSION,
        .max_readahead = in->max_readahead,
        .flags = in->flags & (FUSE_ASYNC_READ | FUSE_BIG_WRITES | FUSE_MAX_PAGES),
        .max_write = SERVER_DATA_BYTES,
        .time_gran = 1000000000,
        .max_pages = SERVER_DATA_BYTES / PAGE_BYTES,
    };
    reply_with(request, &out, sizeof out);
    return 0;
}

static int handle_nothing(struct server *server, struct request *request)
{
    (void)server;
    (void)request;
    return 0;
}

/* There is never anything to flush. The kernel treats ENOSYS as success, and sends no more FLUSH
 * requests. */
static int handle_flush(struct server *server, struct request *request)
{
    (void)server;
    (void)request;
    return -ENOSYS;
}

static int handle_link(struct server *server, struct request *request)
{
    (void)server;
    (void)request;
    return -EPERM;
}

enum trait {
    CHANGES = 1,
    ON_DIRECTORY = 2,
    ON_FILE = 4,
    ON_NOTHING = 8,
    NO_REPLY = 16,
    RELEASES_NODE = 32, /* see request_releases_node */
};

#define ROW(opcode, handle, in_bytes, names, traits) \
    [FUSE_##opcode] = {#opcode, handle, in_bytes, names, traits}

static const struct operation {
    const char *name;
    handler *handle;
    size_t in_bytes;
    unsigned names;
    unsigned traits;
} operations[] = {
    ROW(INIT, handle_init, offsetof(struct fuse_init_in, flags) + sizeof(uint32_t), 0, ON_NOTHING),
    ROW(DESTROY, handle_nothing, 0, 0, ON_NOTHING),
    ROW(FORGET, handle_forget, sizeof(struct fuse_forget_in), 0, NO_REPLY | RELEASES_NODE),
    ROW(BATCH_FORGET, handle_batch_forget, sizeof(struct fuse_batch_forget_in), 0,
        ON_NOTHING | NO_REPLY | RELEASES_NODE),
    ROW(INTERRUPT, handle_nothing, 0, 0, ON_NOTHING | NO_REPLY),
    ROW(STATFS, handle_statfs, 0, 0, ON_NOTHING),
    ROW(GETATTR, handle_getattr, 0, 0, 0),
    ROW(SETATTR, handle_setattr, sizeof(struct fuse_setattr_in), 0, CHANGES),
    ROW(LOOKUP, handle_lookup, 0, 1, ON_DIRECTORY),
    ROW(MKDIR, handle_mkdir, sizeof(struct fuse_mkdir_in), 1, CHANGES | ON_DIRECTORY),
    ROW(MKNOD, handle_mknod, sizeof(struct fuse_mknod_in), 1, CHANGES | ON_DIRECTORY),
    ROW(CREATE, handle_create, sizeof(struct fuse_create_in), 1, CHANGES | ON_DIRECTORY),
    ROW(UNLINK, handle_unlink, 0, 1, CHANGES | ON_DIRECTORY),
    ROW(RMDIR, handle_rmdir, 0, 1, CHANGES | ON_DIRECTORY),
    ROW(RENAME, handle_rename, sizeof(struct fuse_rename_in), 2, CHANGES | ON_DIRECTORY),
    ROW(RENAME2, handle_rename, sizeof(struct fuse_rename2_in), 2, CHANGES | ON_DIRECTORY),
    ROW(LINK, handle_link, 0, 0, CHANGES),
    ROW(SYMLINK, handle_link, 0, 0, CHANGES),
    ROW(OPENDIR, handle_opendir, 0, 0, ON_DIRECTORY),
    ROW(READDIR, handle_readdir, sizeof(struct fuse_read_in), 0, ON_DIRECTORY),
    ROW(RELEASEDIR, handle_releasedir, sizeof(struct fuse_release_in), 0,
        ON_NOTHING | RELEASES_NODE),
    ROW(FSYNCDIR, handle_fsync, 0, 0, ON_NOTHING),
    ROW(OPEN, handle_open, sizeof(struct fuse_open_in), 0, ON_FILE),
    ROW(READ, handle_read, sizeof(struct fuse_read_in), 0, ON_FILE),
    ROW(WRITE, handle_write, sizeof(struct fuse_write_in), 0, CHANGES | ON_FILE),
    ROW(FLUSH, handle_flush, 0, 0, ON_NOTHING),
    ROW(FSYNC, handle_fsync, 0, 0, ON_NOTHING),
    ROW(RELEASE, handle_nothing, 0, 0, ON_NOTHING | RELEASES_NODE),
};

static const struct operation *operation_of(const struct fuse_in_header *header)
{
    static const struct operation unknown = {0};
    return header->opcode < COUNT_OF(operations) ? &operations[header->opcode] : &unknown;
}

bool request_releases_node(const uint8_t *request, size_t length)
{
    struct fuse_in_header header;
    if (length < sizeof header)
        return false;
    memcpy(&header, request, sizeof header);
    return operation_of(&header)->traits & RELEASES_NODE;
}

static int decode_request(const struct operation *operation, const uint8_t *body, size_t length,
                          struct request *request)
{
    if (length < operation->in_bytes)
        return -EINVAL;
    memcpy(&request->in, body, operation->in_bytes);
    request->data = body + operation->in_bytes;
    request->data_length = length - operation->in_bytes;
    const char *next = (const char *)request->data;
    for (unsigned i = 0; i < operation->names; i++) {
        const char *end = memchr(next, '\0', (size_t)((const char *)body + length - next));
        if (end == NULL)
            return -EINVAL;
        request->names[i] = next;
        next = end + 1;
    }
    return 0;
}

static int run_handler(struct server *server, const struct operation *operation, uint64_t kernel_id,
                       struct request *request)
{
    const int status =
        operation->traits & ON_NOTHING ? 0 : find_inode(server, kernel_id, &request->id);
    if (status != 0)
        return status;
    if (operation->traits & (ON_DIRECTORY | ON_FILE)) {
        const bool is_directory = volume_stat(server->volume, request->id).is_directory;
        if (is_directory != (bool)(operation->traits & ON_DIRECTORY))
            return is_directory ? -EISDIR : -ENOTDIR;
    }
    if (operation->traits & CHANGES) {
        if (server->read_only)
            return -EROFS;
        server->volume->now = time(NULL);
    }
    return operation->handle(server, request);
}

static void trace(struct server *server, const char *name, const struct fuse_in_header *header,
                  const struct request *request, int status)
{
    output_format(server->trace, "%s (%" PRIu32 ") node %" PRIu32, name != NULL ? name : "unknown",
                  header->opcode, (uint32_t)header->nodeid);
    for (size_t i = 0; i < COUNT_OF(request->names) && request->names[i] != NULL; i++)
        output_format(server->trace, " `%s`", escaped(request->names[i]).text);
    output_format(server->trace, ": %s\n", status == 0 ? "ok" : status_text(status));
    output_flush(server->trace);
}

size_t server_answer(struct server *server, const uint8_t *request, size_t length, uint8_t *reply)
{
    struct fuse_in_header header;
    if (length < sizeof header)
        return 0;
    memcpy(&header, request, sizeof header);
    const struct operation *operation = operation_of(&header);

    struct request parts = {.reply = reply + sizeof(struct fuse_out_header)};
    int status = operation->handle != NULL ? decode_request(operation, request + sizeof header,
                                                            length - sizeof header, &parts)
                                           : -ENOSYS;
    if (status == 0)
        status = run_handler(server, operation, header.nodeid, &parts);
    if (server->trace != NULL)
        trace(server, operation->name, &header, &parts, status);

    const struct fuse_out_header out = {
        (uint32_t)(sizeof out + (status == 0 ? parts.reply_length : 0)), -status_errno(status),
        header.unique};
    memcpy(reply, &out, sizeof out);
    return operation->traits & NO_REPLY ? 0 : out.len;
}

void reply_with(struct request *request, const void *bytes, size_t length)
{
    memcpy(request->reply + request->reply_length, bytes, length);
    request->reply_length += length;
}

int server_open(struct volume *volume, bool read_only, struct output *trace, struct server **server)
{
    struct usage usage;
    volume->ops->usage(volume, &usage);
    *server = malloc(sizeof **server);
    if (*server == NULL)
        return -ENOMEM;
    **server = (struct server){.volume = volume,
                               .read_only = read_only,
                               .trace = trace,
                               .block_bytes = usage.block_bytes,
                               .user = getuid(),
                               .group = getgid(),
                               .mount_time = time(NULL)};
    return 0;
}

int server_close(struct server *server)
{
    const int status = forget_all(server);
    for (size_t i = 0; i < server->listings.count; i++)
        names_free(&server->listings.items[i].names);
    free(server->listings.items);
    free(server->inodes.items);
    free(server);
    return status;
}

#endif
