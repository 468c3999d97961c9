#include "lib/fuse/channel.h"

#include "lib/fuse/kernel.h"

#ifdef HAVE_FUSE

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/status.h"

struct queued_request {
    struct queued_request *next;
    size_t length;
    uint8_t bytes[];
};

int channel_open(struct channel *channel, int fd, struct server *server)
{
    uint8_t *buffers = malloc(2 * (size_t)SERVER_MESSAGE_BYTES);
    if (buffers == NULL)
        return -ENOMEM;
    *channel = (struct channel){
        .fd = fd, .server = server, .request = buffers, .reply = buffers + SERVER_MESSAGE_BYTES};
    return 0;
}

static int set_blocking(const struct channel *channel, bool blocking)
{
    return fcntl(channel->fd, F_SETFL, blocking ? 0 : O_NONBLOCK) == 0 ? 0 : status_from_errno();
}

static int answer(struct channel *channel, const uint8_t *request, size_t length)
{
    const size_t reply_length = server_answer(channel->server, request, length, channel->reply);
    if (reply_length == 0)
        return 0;
    channel->has_replied = true;
    /* ENOENT only means that the kernel has withdrawn the request. */
    if (write(channel->fd, channel->reply, reply_length) < 0 && errno != ENOENT)
        return status_from_errno();
    return 0;
}

static int enqueue(struct channel *channel, size_t length)
{
    struct queued_request *queued = malloc(sizeof *queued + length);
    if (queued == NULL)
        return answer(channel, channel->request, length);
    queued->next = NULL;
    queued->length = length;
    memcpy(queued->bytes, channel->request, length);
    const bool was_empty = channel->first == NULL;
    if (was_empty)
        channel->first = queued;
    else
        channel->last->next = queued;
    channel->last = queued;
    return was_empty ? set_blocking(channel, false) : 0;
}

static int answer_first_queued(struct channel *channel)
{
    struct queued_request *queued = channel->first;
    channel->first = queued->next;
    const int status = answer(channel, queued->bytes, queued->length);
    free(queued);
    return status == 0 && channel->first == NULL ? set_blocking(channel, true) : status;
}

int channel_step(struct channel *channel)
{
    const ssize_t got = read(channel->fd, channel->request, SERVER_MESSAGE_BYTES);
    if (got == 0)
        return -EPIPE;
    if (got < 0 && errno == EAGAIN)
        return channel->first != NULL ? answer_first_queued(channel) : set_blocking(channel, true);
    if (got < 0 && (errno == EINTR || errno == ENOENT))
        return 0;
    if (got < 0)
        return errno == ECONNABORTED ? -ENODEV : status_from_errno();

    const size_t length = (size_t)got;
    const bool must_wait = (channel->first != NULL || server_has_removed_nodes(channel->server)) &&
                           !request_releases_node(channel->request, length);
    return must_wait ? enqueue(channel, length) : answer(channel, channel->request, length);
}

void channel_close(struct channel *channel)
{
    while (channel->first != NULL) {
        struct queued_request *queued = channel->first;
        channel->first = queued->next;
        free(queued);
    }
    free(channel->request);
}

#endif
