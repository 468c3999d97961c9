/* lib/fuse makes a volume appear as a folder on Linux. The kernel turns each system call on that
 * folder into a FUSE request, and this code answers it. Read it in this order:
 *
 *   mount.h       runs a mount from start to end
 *   connection.h  connects the folder to the kernel
 *   channel.h     reads the requests and writes the replies
 *   server.h      this file: decodes a request, and calls its handler
 *   handlers.h    the handlers: names.c, files.c, listings.c, inodes.c and lookups.c
 *
 * The server answers one request at a time. It never talks to the kernel itself, so a test can take
 * the kernel's place. Each request that changes something is one transaction, which is committed
 * before the reply.
 *
 * A removed node continues to exist until the kernel forgets it (with a FORGET request). Only then
 * are its blocks freed, and its id can be used again. */
#ifndef FSLAB_LIB_FUSE_SERVER_H
#define FSLAB_LIB_FUSE_SERVER_H

#include "lib/volume/volume.h"

enum {
    SERVER_DATA_BYTES = 1 << 20, /* the most that one request reads or writes */
    SERVER_MESSAGE_BYTES = SERVER_DATA_BYTES + 4096
};

struct server;

/* `trace` may be NULL; otherwise it gets a line for each request. */
int server_open(struct volume *volume, bool read_only, struct output *trace,
                struct server **server);
/* Returns the length of the reply, or 0 if the request needs none. `reply` must have room for
 * SERVER_MESSAGE_BYTES. */
size_t server_answer(struct server *server, const uint8_t *request, size_t length, uint8_t *reply);
/* Returns whether a removed node still has its blocks, because the kernel has not yet forgotten
 * it. */
bool server_has_removed_nodes(const struct server *server);
/* Returns whether the request closes or forgets a node, and so may free some space. */
bool request_releases_node(const uint8_t *request, size_t length);
/* Also frees the removed nodes, because the kernel does not always forget them before an
 * unmount. */
int server_close(struct server *server);

#endif
