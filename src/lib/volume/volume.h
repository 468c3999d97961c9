/* lib/volume is the interface that every format implements, and the code that works on any format
 * through that interface. Read it in this order:
 *
 *   volume.h         this file: an open file system, and its operations
 *   format.h         describes a format, and makes and opens its images
 *   image.h          opens a disk as a given format. recognise.h finds out the format.
 *   path.h, walk.h   look up a path, and visit a whole tree
 *   edit.h           creates, removes and renames
 *   report.h         the findings of a check. damaged_nodes.h says which files they affect.
 *   layout.h         says what each block and each byte is used for
 *   transfer.h       copies to and from the host, with help from alias.h and image_files.h
 *
 * A volume is a file system on a disk. Its files and directories are called nodes. A node keeps its
 * id until it is removed. The nodes that can be reached from the root always form a tree, even on a
 * damaged image.
 *
 * Changes wait in the disk's transaction and in the format's cache, until volume_finish commits or
 * rolls back all of them. Only repair may change a volume that has findings of SEVERITY_DAMAGE. */
#ifndef FSLAB_LIB_VOLUME_VOLUME_H
#define FSLAB_LIB_VOLUME_VOLUME_H

#include "lib/volume/format.h"
#include "lib/volume/layout.h"

typedef uint32_t node_id;

#define ROOT_NODE ((node_id)0)
#define NO_NODE ((node_id)UINT32_MAX)

enum { NAME_CAPACITY = 256 };

struct node {
    node_id parent; /* NO_NODE for the root, and for unreachable nodes */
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
    uint32_t block_count; /* every block number is less than this */
    uint32_t data_blocks; /* the blocks that files and directories can use */
    uint32_t free_blocks;
    uint32_t entries;
    uint32_t entry_limit;       /* 0 if only free space limits the number of entries */
    uint64_t block_zero_offset; /* where block 0 starts in the image */
};

/* A part of a file that is contiguous in the image. */
struct file_range {
    uint64_t offset;
    uint64_t length;
    bool unclaimed; /* its blocks are still free in the committed image */
};

struct volume_ops {
    void (*usage)(struct volume *volume, struct usage *usage);
    /* Accepts any id. The other operations need the id of a node that exists. */
    bool (*exists)(struct volume *volume, node_id id);
    void (*stat)(struct volume *volume, node_id id, struct node *node);
    node_id (*lookup)(struct volume *volume, node_id directory, const char *name);
    /* Returns the next entry, or NO_NODE at the end. Start with `*cursor` at 0. A change to the
     * directory makes the cursor invalid. */
    node_id (*next_child)(struct volume *volume, node_id directory, uint64_t *cursor);
    /* The range must lie within the node's `readable` bytes. */
    int (*read)(struct volume *volume, node_id id, uint64_t offset, void *bytes, size_t length);
    /* Optional, to speed up large copies. Finds the longest range that starts at `offset` and has
     * at most `length` bytes. */
    int (*find_file_range)(struct volume *volume, node_id id, uint64_t offset, uint64_t length,
                           struct file_range *range);

    /* Before create, write, remove and move are called, edit.h makes the checks that do not depend
     * on the format. A new file has room for `size` bytes, which the caller writes before the
     * commit. */
    int (*create)(struct volume *volume, node_id directory, const char *name, bool is_directory,
                  uint64_t size, node_id *id);
    int (*write)(struct volume *volume, node_id id, uint64_t offset, const void *bytes,
                 size_t length);
    int (*remove)(struct volume *volume, node_id id);
    int (*move)(struct volume *volume, node_id id, node_id directory, const char *name);
    int (*defrag)(struct volume *volume);

    /* NULL if the format does not store file sizes in bytes. Added bytes read as zeros. */
    int (*resize)(struct volume *volume, node_id id, uint64_t size);
    /* Returns the largest size that the file can have, with the space that is free now. */
    uint64_t (*largest_size)(struct volume *volume, node_id id);
    int (*set_times)(struct volume *volume, node_id id, int64_t accessed, int64_t modified);
    /* `hold` marks a node as in use. Removing a held node removes only its name, and the last
     * `release` frees its blocks as part of the transaction. Any other `release` changes nothing
     * and cannot fail. */
    void (*hold)(struct volume *volume, node_id id);
    int (*release)(struct volume *volume, node_id id);

    int (*check)(struct volume *volume, struct report *report);
    /* Makes the volume clean. Node ids may change. After a failure, the volume can only be
     * closed. */
    int (*repair)(struct volume *volume, struct report *changes);
    int (*map_blocks)(struct volume *volume, struct block_map *map);
    /* Names the part of the image that holds the byte at `offset`. */
    int (*describe)(struct volume *volume, uint64_t offset, struct region *region);
    /* Gives the offset of the bytes that a finding of `check` is about. */
    int (*locate)(struct volume *volume, const struct finding *finding, uint64_t *offset);

    /* Writes the format's cached changes into the disk's transaction. */
    int (*flush)(struct volume *volume);
    /* Called when a transaction ends. Keeps or undoes the changes in the format's cache. */
    void (*end_transaction)(struct volume *volume, bool keep);
    void (*close)(struct volume *volume);
};

/* Each format's own volume struct has this as its first member. */
struct volume {
    const struct format *format;
    const struct volume_ops *ops;
    struct disk *disk;       /* borrowed */
    bool has_bad_superblock; /* the header is unusable, so no file can be found or repaired */
    int64_t now;             /* the timestamp for changes; the caller sets it */
};

static inline struct node volume_stat(struct volume *volume, node_id id)
{
    struct node node;
    volume->ops->stat(volume, id, &node);
    return node;
}

/* Creates or replaces `path` as an empty image of that size. */
int volume_make_image(const struct format *format, const char *path, uint64_t size, int64_t now);
/* Returns -ERR_DAMAGED if the volume has damage that makes writing unsafe. */
int volume_check_writable(struct volume *volume);
/* Commits the transaction if `status` is 0, and otherwise rolls it back. Returns `status`, or the
 * error of a failed commit. */
int volume_finish(struct volume *volume, int status);
void volume_close(struct volume *volume); /* accepts NULL */

#endif
