/* Connects a folder to the kernel's FUSE driver. The root user does this with mount(2), and other
 * users run the helper program fusermount3. */
#ifndef FSLAB_LIB_FUSE_CONNECTION_H
#define FSLAB_LIB_FUSE_CONNECTION_H

#include <stdbool.h>

struct connection {
    int fd;
    const char *folder;
    const char *helper; /* NULL if it was mounted directly */
};

/* On failure, `*reason` is a sentence that explains the cause. */
int connection_open(struct connection *connection, const char *folder, bool read_only,
                    const char **reason);
/* With `unmount`, also detaches the folder, even if it is in use. */
int connection_close(struct connection *connection, bool unmount);

#endif
