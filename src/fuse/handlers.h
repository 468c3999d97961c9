/* What the handlers of requests share. Each returns a status; only on success is its reply sent. */
#ifndef FSLAB_FUSE_HANDLERS_H
#define FSLAB_FUSE_HANDLERS_H

#include <sys/types.h>

#include "base/folder.h"
#include "fuse/kernel.h"
#include "fuse/server.h"

#ifdef HAVE_FUSE

/* A node, as far as the kernel has heard of it. */
struct inode_state {
    uint32_t generation;
    uint32_t opens;
    bool known;
};

/* The names that a directory had when reading it began, so that no change makes one skip or repeat.
 */
struct listing {
    bool open;
    struct names names;
};

struct server {
    struct volume *volume;
    bool read_only;
    struct output *trace;
    uint32_t block_bytes;
    uid_t user;
    gid_t group;
    int64_t mount_time; /* stands in where the format has no times */
    ARRAY(struct inode_state) inodes;
    ARRAY(struct listing) listings; /* by handle */
};

struct request {
    node_id id;
    union {
        struct fuse_init_in init;
        struct fuse_setattr_in setattr;
        struct fuse_create_in create;
        struct fuse_mknod_in mknod;
        struct fuse_open_in open;
        struct fuse_read_in read;
        struct fuse_write_in write;
        struct fuse_release_in release;
        struct fuse_rename2_in rename;
    } in;
    const char *names[2];
    const uint8_t *data; /* what follows `in` */
    size_t data_length;

    uint8_t *reply; /* room for SERVER_DATA_BYTES */
    size_t reply_length;
};

typedef int handler(struct server *server, struct request *request);

handler handle_getattr, handle_setattr, handle_statfs;
handler handle_lookup, handle_mkdir, handle_mknod, handle_create, handle_unlink, handle_rmdir,
    handle_rename;
handler handle_opendir, handle_readdir, handle_releasedir;
handler handle_open, handle_read, handle_write, handle_release, handle_fsync;

void reply_with(struct request *request, const void *bytes, size_t length);
/* Replies with the node's entry, which makes it known to the kernel. NO_NODE says that there is
 * none. */
int reply_with_entry(struct server *server, struct request *request, node_id id);
int find_inode(const struct server *server, uint64_t kernel_id, node_id *id);
/* To be called when the node may have been freed. */
void forget_if_gone(struct server *server, node_id id, bool has_name);
int close_file(struct server *server, node_id id);

#endif
#endif
