#include "lib/fuse/mount.h"

#include "lib/base/status.h"
#include "lib/fuse/kernel.h"

#ifdef HAVE_FUSE

#include <fcntl.h>
#include <signal.h>

#include "lib/fuse/channel.h"
#include "lib/fuse/connection.h"

static volatile sig_atomic_t stop_requested;
static volatile sig_atomic_t kernel_fd = -1;

/* Makes the descriptor non-blocking, so that a read that starts just after the signal does not
 * wait. */
static void on_stop_signal(int number)
{
    const int saved = errno;
    (void)number;
    stop_requested = 1;
    if (kernel_fd >= 0)
        fcntl(kernel_fd, F_SETFL, O_NONBLOCK);
    errno = saved;
}

/* Catches these signals even if the parent process ignored or blocked them. The exception is an
 * ignored SIGHUP, so that nohup works. */
static int catch_stop_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_flags = 0};
    action.sa_handler = on_stop_signal;
    sigemptyset(&action.sa_mask);
    sigset_t caught;
    sigemptyset(&caught);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) != 0)
            return status_from_errno();
        if (numbers[i] == SIGHUP && before.sa_handler == SIG_IGN)
            continue;
        if (sigaction(numbers[i], &action, NULL) != 0)
            return status_from_errno();
        sigaddset(&caught, numbers[i]);
    }
    return sigprocmask(SIG_UNBLOCK, &caught, NULL) == 0 ? 0 : status_from_errno();
}

/* Returns -ENODEV once the folder has been unmounted, and 0 after a signal. */
static int serve(const struct mount *mount, struct server *server)
{
    struct channel channel;
    int status = channel_open(&channel, kernel_fd, server);
    if (status != 0)
        return status;
    while (status == 0 && !stop_requested && !channel.has_replied)
        status = channel_step(&channel);
    if (status == 0 && !stop_requested)
        mount->ready(mount->context);
    while (status == 0 && !stop_requested)
        status = channel_step(&channel);
    channel_close(&channel);
    return status;
}

static int serve_connection(const struct mount *mount, bool *is_unmounted)
{
    struct server *server;
    int status = server_open(mount->volume, mount->read_only, mount->trace, &server);
    if (status != 0)
        return status;
    status = serve(mount, server);
    *is_unmounted = status == -ENODEV;
    return first_failure(*is_unmounted ? 0 : status, server_close(server));
}

int mount_and_serve(struct mount *mount)
{
    struct connection connection;
    int status = catch_stop_signals();
    if (status == 0)
        status =
            connection_open(&connection, mount->folder, mount->read_only, &mount->failure_reason);
    if (status != 0) {
        mount->done(mount->context);
        return status;
    }
    kernel_fd = connection.fd;
    bool is_unmounted = false;
    status = serve_connection(mount, &is_unmounted);
    kernel_fd = -1;
    status = first_failure(status, mount->done(mount->context));
    return first_failure(status, connection_close(&connection, !is_unmounted));
}

#else

int mount_and_serve(struct mount *mount)
{
    mount->failure_reason = "mounting is not supported: this build had no <linux/fuse.h>";
    mount->done(mount->context);
    return -ENOTSUP;
}

#endif
