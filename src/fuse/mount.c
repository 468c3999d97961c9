#include "fuse/mount.h"

#include "base/status.h"
#include "fuse/kernel.h"

#ifdef HAVE_FUSE

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "fuse/connection.h"
#include "fuse/server.h"

static volatile sig_atomic_t told_to_stop;
static volatile sig_atomic_t kernel_fd = -1;

/* If the signal comes just before the read, the read must not wait either. */
static void on_stop_signal(int number)
{
    const int saved = errno;
    (void)number;
    told_to_stop = 1;
    if (kernel_fd >= 0)
        fcntl(kernel_fd, F_SETFL, O_NONBLOCK);
    errno = saved;
}

static int catch_stop_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_flags = 0};
    action.sa_handler = on_stop_signal;
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) != 0)
            return status_from_errno();
        const bool under_nohup = numbers[i] == SIGHUP && before.sa_handler == SIG_IGN;
        if (!under_nohup && sigaction(numbers[i], &action, NULL) != 0)
            return status_from_errno();
    }
    return 0;
}

/* ENODEV once it has been unmounted. ENOENT only means that a request was withdrawn. */
static int serve(const struct mount *mount, struct server *server, uint8_t *request, uint8_t *reply)
{
    for (bool first = true; !told_to_stop;) {
        const ssize_t length = read(kernel_fd, request, SERVER_MESSAGE_BYTES);
        if (length < 0 && (errno == EINTR || errno == EAGAIN || errno == ENOENT))
            continue;
        if (length < 0)
            return errno == ECONNABORTED ? -ENODEV : status_from_errno();
        const size_t reply_length = server_answer(server, request, (size_t)length, reply);
        if (reply_length > 0 && write(kernel_fd, reply, reply_length) < 0 && errno != ENOENT)
            return status_from_errno();
        if (first)
            mount->ready(mount->context);
        first = false;
    }
    return 0;
}

static int serve_connection(const struct mount *mount)
{
    struct server *server;
    uint8_t *buffers = malloc(2 * (size_t)SERVER_MESSAGE_BYTES);
    int status = buffers != NULL
                     ? server_open(mount->volume, mount->read_only, mount->trace, &server)
                     : -ENOMEM;
    if (status == 0) {
        status = serve(mount, server, buffers, buffers + SERVER_MESSAGE_BYTES);
        const int closed = server_close(server);
        status = closed != 0 && status != -ENODEV ? closed : status;
    }
    free(buffers);
    return status;
}

int mount_and_serve(struct mount *mount)
{
    struct connection connection;
    int status = catch_stop_signals();
    if (status == 0)
        status = connection_open(&connection, mount->folder, mount->read_only, &mount->obstacle);
    if (status != 0) {
        mount->done(mount->context);
        return status;
    }
    kernel_fd = connection.fd;
    status = serve_connection(mount);
    kernel_fd = -1;
    const bool is_unmounted = status == -ENODEV;
    status = first_failure(is_unmounted ? 0 : status, mount->done(mount->context));
    return first_failure(status, connection_close(&connection, !is_unmounted));
}

#else

int mount_and_serve(struct mount *mount)
{
    mount->obstacle = "mounting is not supported: this build had no <linux/fuse.h>";
    mount->done(mount->context);
    return -ENOTSUP;
}

#endif
