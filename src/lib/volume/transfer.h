/* Copies files and trees between the host and a volume. */
#ifndef FSLAB_LIB_VOLUME_TRANSFER_H
#define FSLAB_LIB_VOLUME_TRANSFER_H

#include <sys/stat.h>

#include "lib/volume/volume.h"

enum { TRANSFER_CHUNK_BYTES = 256 * 1024 };

/* How damage has made a copy less than the original. */
enum shortfall { CONTENT_IS_CUT, CONTENT_IN_DOUBT, ENTRIES_IN_DOUBT };

/* Whoever asked for the copy. */
struct transfer_watcher {
    /* Hears of each failure, once, with the file that it concerns. */
    void (*failed)(void *context, const char *file, int status);
    /* Hears of an entry whose name the host could not take as it was. */
    void (*renamed)(void *context, const char *path, const char *host_name);
    /* Hears of each file or directory that damage has harmed. The copy goes on. */
    void (*fell_short)(void *context, const char *path, enum shortfall shortfall);
    void (*progressed)(void *context, uint64_t done, uint64_t total);
    void *context;
    const char *image_path; /* never copied into itself, nor overwritten */
};

/* Returns `status`, having told the watcher if it is a failure. */
static inline int transfer_report_failure(const struct transfer_watcher *watcher, const char *file,
                                          int status)
{
    if (status != 0)
        watcher->failed(watcher->context, file, status);
    return status;
}

/* Has the host itself copy some of a file from `offset`, between the image and `fd`, which spares a
 * pass through memory. Returns how many bytes that was, often 0. It leaves the end of the file, so
 * that an ordinary read or write always comes last. */
size_t transfer_directly(struct volume *volume, node_id id, uint64_t offset, uint64_t size, int fd,
                         bool inward);

/* A host tree as it was found. Parents come before their children, and names are in byte order,
 * so that equal trees give equal images. Starts zeroed. */
struct host_tree {
    ARRAY(struct host_entry {
        char *path;
        const char *name; /* the end of `path` */
        size_t parent;
        bool is_directory;
        uint64_t size;
        node_id id; /* once it is in the volume */
    })
    entries;
    uint64_t bytes;
};

int host_tree_scan(struct host_tree *tree, const char *path,
                   const struct transfer_watcher *watcher);
void host_tree_free(struct host_tree *tree);

/* Copies the tree in as `name` in `directory`; with a NULL name, copies what is in it. Files
 * replace files and folders merge. All names and space are settled before any data is written,
 * so a refusal changes no byte. */
int import_tree(struct volume *volume, struct host_tree *tree, node_id directory, const char *name,
                const struct transfer_watcher *watcher);

/* Copies a node out, as cp -r would: into `host_path` if that is a folder, else as it. The root's
 * entries always go into it. Goes on past damage, and then gives ERR_DAMAGED if that may have kept
 * anything from the copy. */
int export_tree(struct volume *volume, node_id id, const char *host_path,
                const struct transfer_watcher *watcher);
/* Writes what can be read of a file to `fd`; ERR_DAMAGED if that may not be its true content. */
int export_content(struct volume *volume, node_id id, int fd, const char *fd_name,
                   const struct transfer_watcher *watcher);

#endif
