/* Answers the kernel's requests from a volume, one at a time. It does no I/O of its own, so tests
 * can play the kernel. Each request that changes something is one transaction, committed before
 * its reply.
 *
 * A node lives until the kernel forgets it, even if it is removed before then. Only after that are
 * its blocks freed and its id used again.
 *
 * Read this folder from the outside in: mount.c runs a mount, connection.c attaches it, channel.c
 * moves the messages, and server.c decodes them for the handlers in handlers.h. */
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
/* Returns the length of the reply, or 0 if none is due. `reply` has SERVER_MESSAGE_BYTES. */
size_t server_answer(struct server *server, const uint8_t *request, size_t length, uint8_t *reply);
/* Whether some removed node keeps its blocks, because the kernel has not yet forgotten it. */
bool server_has_removed_nodes(const struct server *server);
/* Whether the request closes or forgets a node, and so may lead to free space. */
bool request_lets_go(const uint8_t *request, size_t length);
/* Also frees the removed nodes, since the kernel need not forget them before an unmount. */
int server_close(struct server *server);

#endif
