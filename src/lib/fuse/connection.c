#define _DEFAULT_SOURCE /* for the CMSG macros, which pass a descriptor */

#include "lib/fuse/connection.h"
#include "lib/fuse/kernel.h"

#ifdef HAVE_FUSE

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/status.h"
#include "lib/disk/host.h"

extern char **environ;

#define WORD(text) ((char[]){text})

static const char no_device[] =
    "/dev/fuse is missing: load the fuse module, or give the container that device";

static int mount_directly(struct connection *connection, bool read_only, const char **reason)
{
    connection->fd = open("/dev/fuse", O_RDWR | O_CLOEXEC);
    if (connection->fd < 0) {
        *reason = errno == ENOENT || errno == ENODEV ? no_device : "/dev/fuse cannot be opened";
        return status_from_errno();
    }
    char options[96];
    snprintf(options, sizeof options, "fd=%d,rootmode=40000,user_id=%u,group_id=%u", connection->fd,
             getuid(), getgid());
    const unsigned long flags = MS_NOSUID | MS_NODEV | (read_only ? MS_RDONLY : 0);
    if (mount("fslab", connection->folder, "fuse.fslab", flags, options) == 0)
        return 0;
    const int status = status_from_errno();
    close(connection->fd);
    *reason = "the kernel refused the mount; root needs CAP_SYS_ADMIN for it";
    return status;
}

/* Returns -EPERM if the helper ran and failed. The helper has then printed its own message. */
static int run_helper(const struct connection *connection, char *flag, char *flag_value)
{
    /* If SIGCHLD was inherited as ignored, waitpid could not learn how the helper ended. */
    if (signal(SIGCHLD, SIG_DFL) == SIG_ERR)
        return status_from_errno();
    char *helper = strdup(connection->helper);
    char *folder = strdup(connection->folder);
    char *const arguments[] = {helper, flag, flag_value, WORD("--"), folder, NULL};
    pid_t child = -1;
    int status = helper != NULL && folder != NULL
                     ? -posix_spawnp(&child, helper, NULL, NULL, arguments, environ)
                     : -ENOMEM;
    free(helper);
    free(folder);
    int wait_status = 0;
    while (status == 0 && waitpid(child, &wait_status, 0) < 0)
        status = errno == EINTR ? 0 : status_from_errno();
    if (status == 0 && wait_status != 0)
        status = WIFEXITED(wait_status) && WEXITSTATUS(wait_status) == 127 ? -ENOENT : -EPERM;
    return status;
}

static int receive_descriptor(int socket, int *fd)
{
    char byte;
    union {
        struct cmsghdr for_alignment;
        char bytes[CMSG_SPACE(sizeof *fd)];
    } control;
    struct msghdr message = {.msg_iov = &(struct iovec){&byte, 1},
                             .msg_iovlen = 1,
                             .msg_control = control.bytes,
                             .msg_controllen = sizeof control.bytes};
    if (recvmsg(socket, &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC) < 0)
        return status_from_errno();
    const struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    if (header == NULL || header->cmsg_level != SOL_SOCKET || header->cmsg_type != SCM_RIGHTS)
        return -EPROTO;
    memcpy(fd, CMSG_DATA(header), sizeof *fd);
    return 0;
}

static int mount_through_helper(struct connection *connection, bool read_only, const char **reason)
{
    int sockets[2];
    char number[16];
    char options[64];
    *reason = "fusermount3 could not be started";
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) != 0)
        return status_from_errno();
    snprintf(number, sizeof number, "%d", sockets[1]);
    snprintf(options, sizeof options, "%s,nosuid,nodev,fsname=fslab,subtype=fslab",
             read_only ? "ro" : "rw");
    int status = setenv("_FUSE_COMMFD", number, 1) == 0
                     ? run_helper(connection, WORD("-o"), options)
                     : status_from_errno();
    if (status == 0)
        status = receive_descriptor(sockets[0], &connection->fd);
    close(sockets[0]);
    close(sockets[1]);

    if (status == -ENOENT)
        *reason = "mounting needs root privileges or fusermount3, which is in the package fuse3";
    else if (access("/dev/fuse", F_OK) != 0)
        *reason = no_device;
    else if (status == -EPERM)
        *reason = "fusermount3 refused; it needs access to /dev/fuse and to the folder";
    return status;
}

int connection_open(struct connection *connection, const char *folder, bool read_only,
                    const char **reason)
{
    const char *chosen = getenv("FSLAB_FUSERMOUNT");
    const char *direct_reason = NULL;
    int direct = 0;
    *connection = (struct connection){.fd = -1, .folder = folder};
    if (chosen == NULL && geteuid() == 0) {
        direct = mount_directly(connection, read_only, &direct_reason);
        *reason = direct_reason;
        if (!host_forbids_writing(direct))
            return direct;
    }
    connection->helper = chosen != NULL ? chosen : "fusermount3";
    const int status = mount_through_helper(connection, read_only, reason);
    if (status == 0 || direct != 0)
        *reason = status != 0 ? direct_reason : NULL;
    return status != 0 ? first_failure(direct, status) : 0;
}

int connection_close(struct connection *connection, bool unmount)
{
    /* Close first. Otherwise the kernel would wait for replies that will never come. */
    close(connection->fd);
    if (!unmount)
        return 0;
    if (connection->helper != NULL)
        return run_helper(connection, WORD("-u"), WORD("-z"));
    return umount2(connection->folder, MNT_DETACH | UMOUNT_NOFOLLOW) == 0 ? 0 : status_from_errno();
}

#endif
