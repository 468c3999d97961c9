/* A volume is a file system on a disk, seen through the interface that every format implements.
 *
 * Files and directories are nodes, whose ids last until they are removed. Whatever the damage,
 * what can be reached from the root is a tree. Changes collect in the disk's transaction and in
 * what the format caches, until volume_finish keeps or drops them together. Only repair may
 * change a volume that has findings of SEVERITY_DAMAGE. */
#ifndef FSLAB_LIB_VOLUME_VOLUME_H
#define FSLAB_LIB_VOLUME_VOLUME_H

#include "lib/volume/format.h"
#include "lib/volume/layout.h"

typedef uint32_t node_id;

#define ROOT_NODE ((node_id)0)
#define NO_NODE ((node_id)UINT32_MAX)

enum { NAME_CAPACITY = 256 };

struct node {
    node_id parent; /* NO_NODE for the root, and for what the root cannot reach */
    bool is_directory;
    uint64_t size;
    uint64_t readable; /* less than the size if the file is damaged */
    uint32_t first_block;
    uint32_t blocks;
    uint32_t children, subdirectories;
    int64_t modified, accessed; /* 0 where the format has no times */
    char name[NAME_CAPACITY];
};

struct usage {
    uint32_t block_bytes;
    uint32_t block_count; /* the format's own block numbers lie below this */
    uint32_t data_blocks; /* those that files and directories can have */
    uint32_t free_blocks;
    uint32_t entries;
    uint32_t entry_limit; /* 0 if only space limits them */
};

/* A stretch of a file that is contiguous in the image. */
struct stretch {
    uint64_t offset;
    uint64_t length;
    bool unclaimed; /* its blocks are free as far as the committed image knows */
};

struct volume_ops {
    void (*usage)(struct volume *volume, struct usage *usage);
    bool (*exists)(struct volume *volume, node_id id); /* the only one that takes any number */
    void (*stat)(struct volume *volume, node_id id, struct node *node);
    node_id (*lookup)(struct volume *volume, node_id directory, const char *name);
    /* From a cursor of 0 until it gives NO_NODE. A change to the directory spoils the cursor. */
    node_id (*next_child)(struct volume *volume, node_id directory, uint64_t *cursor);
    /* Within the readable part. */
    int (*read)(struct volume *volume, node_id id, uint64_t offset, void *bytes, size_t length);
    /* Optional, for large copies: the longest that starts at `offset`, within `length`. */
    int (*find_stretch)(struct volume *volume, node_id id, uint64_t offset, uint64_t length,
                        struct stretch *stretch);

    /* For these four, lib/volume/edit.h has made the checks that do not depend on the format.
     * A new file has room for `size` bytes, which the caller writes before the commit. */
    int (*create)(struct volume *volume, node_id directory, const char *name, bool is_directory,
                  uint64_t size, node_id *id);
    int (*write)(struct volume *volume, node_id id, uint64_t offset, const void *bytes,
                 size_t length);
    int (*remove)(struct volume *volume, node_id id);
    int (*move)(struct volume *volume, node_id id, node_id directory, const char *name);
    int (*defrag)(struct volume *volume);

    /* NULL where files have no length in bytes. Bytes that a file gains read as zeros. */
    int (*resize)(struct volume *volume, node_id id, uint64_t size);
    uint64_t (*largest_size)(struct volume *volume, node_id id); /* that there is room for */
    int (*set_times)(struct volume *volume, node_id id, int64_t accessed, int64_t modified);
    /* A file or directory that is removed while held loses only its name. Its last release frees
     * it, as part of the transaction; any other release changes nothing and cannot fail. */
    void (*hold)(struct volume *volume, node_id id);
    int (*release)(struct volume *volume, node_id id);

    int (*check)(struct volume *volume, struct report *report);
    /* Leaves it clean. Node ids do not last across it, and after a failure it can only be closed.
     */
    int (*repair)(struct volume *volume, struct report *changes);
    int (*map_blocks)(struct volume *volume, struct block_map *survey);
    /* Names the part of the image that holds the byte at `offset`. */
    int (*describe)(struct volume *volume, uint64_t offset, struct region *region);

    /* Writes what is cached into the disk's transaction. */
    int (*flush)(struct volume *volume);
    /* The transaction has ended: keeps what is cached, or undoes its changes. */
    void (*end_transaction)(struct volume *volume, bool keep);
    void (*close)(struct volume *volume);
};

/* The first member of each format's own state. */
struct volume {
    const struct format *format;
    const struct volume_ops *ops;
    struct disk *disk;    /* borrowed */
    bool has_no_geometry; /* nothing can be found on it, so it shows no files and has no repair */
    int64_t now;          /* the time that changes are stamped with; the caller sets it */
};

static inline struct node volume_stat(struct volume *volume, node_id id)
{
    struct node node;
    volume->ops->stat(volume, id, &node);
    return node;
}

/* Creates or replaces `path` as an empty image of that size. */
int volume_make_image(const struct format *format, const char *path, uint64_t size, int64_t now);
/* ERR_DAMAGED if it has damage that makes writing unsafe. */
int volume_check_writable(struct volume *volume);
/* Ends a transaction whose work gave `status`: commits it if that is 0, and else drops it. */
int volume_finish(struct volume *volume, int status);
void volume_close(struct volume *volume); /* accepts NULL */

#endif
