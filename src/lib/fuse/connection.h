/* The connection to the kernel: made with mount(2) by root, and through fusermount3 by others. */
#ifndef FSLAB_LIB_FUSE_CONNECTION_H
#define FSLAB_LIB_FUSE_CONNECTION_H

#include <stdbool.h>

struct connection {
    int fd;
    const char *folder;
    const char *helper; /* NULL if it was mounted directly */
};

/* On failure, `*obstacle` says what is missing. */
int connection_open(struct connection *connection, const char *folder, bool read_only,
                    const char **obstacle);
/* With `unmount`, also detaches the folder, even if it is in use. */
int connection_close(struct connection *connection, bool unmount);

#endif
