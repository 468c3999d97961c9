/* Copies files and trees between the host and a volume. */
#ifndef FSLAB_LIB_VOLUME_TRANSFER_H
#define FSLAB_LIB_VOLUME_TRANSFER_H

#include <sys/stat.h>

#include "lib/volume/volume.h"

enum { TRANSFER_CHUNK_BYTES = 256 * 1024 };

/* How damage has affected a copy. */
enum copy_damage { CONTENT_TRUNCATED, CONTENT_MAY_BE_WRONG, ENTRIES_MAY_BE_MISSING };

/* Callbacks that tell the caller what happens during a copy. */
struct transfer_watcher {
    /* Called once for each failure, with the file that failed. */
    void (*failed)(void *context, const char *file, int status);
    /* Called for an entry that was saved under an alias (see alias.h). */
    void (*renamed)(void *context, const char *path, const char *host_name);
    /* Called for each file or directory whose copy is affected by damage. The copy continues. */
    void (*found_damage)(void *context, const char *path, enum copy_damage kind);
    void (*progressed)(void *context, uint64_t done, uint64_t total);
    void *context;
    const char *image_path; /* this file is never copied or overwritten */
};

/* Tells the watcher if `status` is a failure. Returns `status`. */
static inline int transfer_report_failure(const struct transfer_watcher *watcher, const char *file,
                                          int status)
{
    if (status != 0)
        watcher->failed(watcher->context, file, status);
    return status;
}

/* Asks the kernel to copy part of a file directly between the image and `fd`, which is faster than
 * a read and a write. Returns the number of bytes copied from `offset`, which is often 0. It never
 * copies the end of the file, so an ordinary read or write always comes last. */
size_t transfer_directly(struct volume *volume, node_id id, uint64_t offset, uint64_t size, int fd,
                         bool into_image);

/* A list of the files and folders under a host path. Parents come before their children. Names are
 * sorted by strcmp, so that equal trees give equal images. It starts zeroed. */
struct host_tree {
    ARRAY(struct host_entry {
        char *path;
        const char *name; /* the end of `path` */
        size_t parent;
        bool is_directory;
        uint64_t size;
        node_id id; /* set when the entry is in the volume */
    })
    entries;
    uint64_t bytes;
};

int host_tree_scan(struct host_tree *tree, const char *path,
                   const struct transfer_watcher *watcher);
void host_tree_free(struct host_tree *tree);

/* Copies the tree into `directory`, under the name `name`. If `name` is NULL, copies only the
 * contents of the tree. Existing files are replaced, and existing directories are merged. All
 * entries and blocks are allocated before any data is written, so a refused copy changes
 * nothing. */
int import_tree(struct volume *volume, struct host_tree *tree, node_id directory, const char *name,
                const struct transfer_watcher *watcher);

/* Copies a node to the host, like cp -r. If `host_path` is a folder, the copy goes inside it.
 * Otherwise the copy is named `host_path`. The root's entries always go directly into `host_path`.
 * Damage does not stop the copy, but the result is -ERR_DAMAGED if anything may be missing. */
int export_tree(struct volume *volume, node_id id, const char *host_path,
                const struct transfer_watcher *watcher);
/* Writes the readable part of a file to `fd`. Returns -ERR_DAMAGED if the content may be wrong or
 * incomplete. */
int export_content(struct volume *volume, node_id id, int fd, const char *fd_name,
                   const struct transfer_watcher *watcher);

#endif
