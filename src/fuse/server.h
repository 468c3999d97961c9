/* Answers the kernel's requests from a volume, one at a time. It does no I/O of its own, so tests
 * can play the kernel. Each request that changes something is one transaction, committed before
 * its reply.
 *
 * The kernel knows a node by its id and a generation, which moves on when the node is freed. So a
 * request that was meant for a deleted file never reaches the file that took its id. */
#ifndef FSLAB_FUSE_SERVER_H
#define FSLAB_FUSE_SERVER_H

#include "volume/volume.h"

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
/* Closes the files that are still open, which frees those that were unlinked. */
int server_close(struct server *server);

#endif
