/* The server's state, and one handler for each kind of request. A handler returns a status. If the
 * status is 0, the kernel gets the data that the handler put in `reply`. Otherwise the kernel gets
 * only the error code. FORGET, BATCH_FORGET and INTERRUPT requests get no reply at all. */
#ifndef FSLAB_LIB_FUSE_HANDLERS_H
#define FSLAB_LIB_FUSE_HANDLERS_H

#include <sys/types.h>

#include "lib/base/folder.h"
#include "lib/fuse/kernel.h"
#include "lib/fuse/server.h"

#ifdef HAVE_FUSE

/* What the kernel knows about a node. */
struct inode_state {
    uint64_t lookups; /* replies that gave the kernel this node, minus those it has forgotten */
    bool removed;     /* the node has no name, but still has its blocks */
};

/* The names in a directory at the time when reading began. This copy ensures that a later change
 * cannot make the reader skip or repeat a name. */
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
    int64_t mount_time;               /* used if the format stores no times */
    ARRAY(struct inode_state) inodes; /* by node id */
    size_t removed_nodes;
    ARRAY(struct listing) listings; /* by handle */
};

struct request {
    node_id id;
    union {
        struct fuse_init_in init;
        struct fuse_forget_in forget;
        struct fuse_batch_forget_in batch_forget;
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

handler handle_forget, handle_batch_forget;
handler handle_getattr, handle_setattr, handle_statfs;
handler handle_lookup, handle_mkdir, handle_mknod, handle_create, handle_unlink, handle_rmdir,
    handle_rename;
handler handle_opendir, handle_readdir, handle_releasedir;
handler handle_open, handle_read, handle_write, handle_fsync;

void reply_with(struct request *request, const void *bytes, size_t length);
/* Replies with the node's entry, and counts one lookup. Call reserve_inode for the node first.
 * NO_NODE tells the kernel that the name does not exist. */
void reply_with_entry(struct server *server, struct request *request, node_id id);

static inline uint64_t kernel_id_of(node_id id)
{
    return (uint64_t)id + FUSE_ROOT_ID;
}

/* Returns -ESTALE for a node that the kernel was never told of, or has forgotten. */
int find_inode(const struct server *server, uint64_t kernel_id, node_id *id);
/* Makes room to count the node's lookups. Returns 0, or -ENOMEM. */
int reserve_inode(struct server *server, node_id id);
void count_lookup(struct server *server, node_id id);
/* Call this after the node's removal is committed. Accepts NO_NODE. */
void note_removal(struct server *server, node_id id);
bool is_removed(const struct server *server, node_id id);
/* Releases every node, which frees those that were removed. */
int forget_all(struct server *server);

#endif
#endif
