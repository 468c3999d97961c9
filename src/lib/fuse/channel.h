/* Carries requests from the kernel's descriptor to a server, and the replies back.
 *
 * The kernel may send newer requests before FORGET and RELEASE. So after `rm big`, a write could
 * arrive first and find the disk still full. To prevent that, while the server has removed nodes,
 * each request waits in a queue until the kernel has nothing more to send. Only the requests that
 * release a node are answered at once. The wait is short, because a program whose request is in
 * the queue cannot send another. */
#ifndef FSLAB_LIB_FUSE_CHANNEL_H
#define FSLAB_LIB_FUSE_CHANNEL_H

#include "lib/fuse/server.h"

struct queued_request;

struct channel {
    int fd;                /* not owned; non-blocking while the queue has requests */
    struct server *server; /* not owned */
    uint8_t *request, *reply;
    struct queued_request *first, *last;
    bool has_replied;
};

int channel_open(struct channel *channel, int fd, struct server *server);
/* Reads one request, or answers one from the queue. It blocks only if the queue is empty, and a
 * signal ends the wait. Returns -ENODEV once the folder has been unmounted, and -EPIPE at an end of
 * file, which the kernel never sends. */
int channel_step(struct channel *channel);
void channel_close(struct channel *channel);

#endif
