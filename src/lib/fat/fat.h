/* The engine under every FAT format.
 *
 * Opening a volume reads its table and its whole tree into memory, checking as it goes. From then
 * on nothing is searched for on the disk: a name is a hash look-up, a file's nth block an index,
 * and a free block a bit. A change is made in memory and written into the disk's transaction at
 * once, but for the table, which follows at the flush. What it replaced is kept until the
 * transaction ends, so that undoing it needs neither memory nor I/O.
 *
 * A format supplies a fat_dialect: how its bytes look, and its policies. */
#ifndef FSLAB_LIB_FAT_FAT_H
#define FSLAB_LIB_FAT_FAT_H

#include "lib/fat/rules.h"
#include "lib/volume/volume.h"

/* What the table says of a block, in every format: one of these, or the next block. */
#define LINK_FREE UINT32_C(0)
#define LINK_END UINT32_MAX
#define LINK_INVALID (UINT32_MAX - 1)

struct fat_geometry {
    uint64_t image_bytes;
    uint64_t table_offset;
    uint64_t data_offset; /* of block 0, whether or not that can hold data */
    uint32_t block_bytes;
    uint32_t block_count;
    uint32_t first_block; /* the lowest that a chain can have: the root's, if that is a chain */
    uint32_t first_link;  /* the lowest that a link or an entry can name */

    uint64_t root_offset;     /* for a root that is a fixed list */
    uint32_t slots_per_block; /* of a directory; or in that whole list */
};

/* How a chain stops. */
enum ending { ENDS_WELL, ENDS_FREE, ENDS_INVALID, ENDS_IN_LOOP, ENDS_IN_OTHER, NEVER_STARTS };

/* What is derived from the nodes. Most files never need it, and then share an empty one. */
struct node_lists {
    ARRAY(uint32_t) chain; /* filled when first needed */
    ARRAY(node_id) slots;  /* NO_NODE in free ones; ends with the last child */
    uint32_t children, subdirectories;
    uint32_t lowest_free_slot; /* none is free below it */
};

/* Kept small: touching new memory is most of what loading a large tree costs. */
struct fat_node {
    char *name;
    struct node_lists *lists;
    int64_t created, modified, accessed;
    node_id parent; /* NO_NODE for the root, and once it is removed */
    uint32_t slot;  /* in the parent */
    uint32_t size;
    uint32_t first; /* as stored, even if it names no block */
    uint32_t blocks;
    uint32_t holds;    /* while it has any, removing it leaves its blocks */
    uint32_t saved_at; /* 1 + its place among the saved nodes, or 0 */

    /* What loading found. All zero for a sound node. */
    uint32_t borrowed;   /* the last so many of its blocks belong to another */
    uint32_t unreadable; /* bytes at its end */
    uint8_t ending;      /* enum ending */
    bool damaged : 1;
    bool misnamed : 1;
    bool misstored : 1; /* its entry, or a directory's slots, must be written again */

    bool live : 1;
    bool is_directory : 1;
};

/* In the hash table of names. The root has no name, so its id marks an empty cell. */
struct name_cell {
    uint32_t hash;
    node_id id;
};

/* What the open transaction has replaced. */
struct saved_link {
    uint32_t block, link;
};

struct saved_node {
    node_id id;
    struct fat_node node;
};

struct fat {
    struct volume volume;
    const struct fat_dialect *dialect;
    struct fat_geometry geometry;
    bool swapped_links; /* the format's to use */

    /* By block. */
    uint32_t *links;
    node_id *owners;  /* 1 + the node, or 0 */
    uint8_t *marks;   /* enum block_mark */
    uint64_t *in_use; /* a bit each */
    uint32_t free_blocks;
    uint32_t lowest_free; /* none is free below it */

    ARRAY(struct fat_node) nodes;
    struct node_lists no_lists;
    node_id first_unused_node; /* each has the next in its `slot` */
    struct name_cell *name_cells;
    size_t name_cell_count; /* a power of two */
    uint32_t entries;
    bool has_twins; /* some siblings share a name */

    ARRAY(struct saved_link) saved_links;
    ARRAY(struct saved_node) saved_nodes;

    struct {
        uint64_t offset;
        uint8_t *bytes; /* NULL outside a load */
    } read_ahead;
    struct report findings; /* of the load */
    bool changed_since_load;
};

enum block_mark {
    /* In the open transaction. */
    LINK_SAVED = 1,
    WAS_FREE = 2,
    NEWLY_ALLOCATED = 4,
    /* At the load. */
    LINKED_ONCE = 8,
    LINKED_AGAIN = 16,
    /* In a round of repair. */
    LOST_DIRECTORY_BLOCK = 32,
    NAMED_BY_LOST = 64
};

/* A directory entry, as a format decodes it. */
struct fat_entry {
    char name[NAME_CAPACITY];
    uint32_t slot;
    uint32_t size;
    uint32_t first;
    int64_t created, modified, accessed;
    bool is_directory;
};

/* One block of a directory, or all of a fixed root, for a format to look at. */
struct directory_block {
    struct fat *fs;
    node_id directory; /* NO_NODE for a block that is lost */
    uint32_t index;    /* in the chain */
    uint32_t block;
    const uint8_t *bytes;
    uint32_t next; /* as the table has it; a format that knows better changes it */
};

/* How sure it is that a block belongs to a directory. Surer claims are heard first. */
enum trust { TRUST_SURE, TRUST_LIKELY, TRUST_POSSIBLE, TRUST_DOUBTFUL };

enum lost_kind { LOST_DATA, LOST_FILE, LOST_DIRECTORY, LOST_SLOTS };

/* What a format says of the first block of a lost chain. */
struct lost_chain {
    enum lost_kind kind;
    struct fat_entry entry; /* what the block tells of its name and size, if anything */
    uint32_t parent_block;  /* of a directory that names its parent; else LINK_END */
    bool names_lost_block;
};

/* To be called for each entry in that block, with the block that the entry leads to. */
void fat_lost_entry(struct fat *fs, struct lost_chain *lost, uint32_t block);

struct fat_dialect {
    const struct format *format;
    unsigned link_bytes;               /* 2 or 4, little-endian */
    uint32_t free_mark, end_mark;      /* in the table */
    uint32_t no_start;                 /* stored for a file without blocks */
    uint32_t header_blocks;            /* that a file has before its content */
    uint32_t least_blocks;             /* of an empty file */
    uint32_t most_spares;              /* blocks past a file's end that are harmless */
    uint32_t reserved_slots;           /* at the start of a directory */
    uint32_t directory_bytes_per_slot; /* that count towards its size */
    bool keeps_spares;                 /* a write does not free them */
    bool pads_blocks;                  /* a new block is zero past the file's end */
    bool updates_times;

    /* Fills in the geometry, or calls fat_report_bad_geometry. Reports what else is wrong there. */
    int (*read_header)(struct fat *fs);
    /* Needed if that can find damage and yet a geometry. */
    int (*mend_header)(struct fat *fs);
    /* Only where a link is not simply one of those marks or the next block's number. */
    uint32_t (*decode_link)(const struct fat *fs, const uint8_t *raw);
    void (*encode_link)(const struct fat *fs, uint32_t link, uint8_t *raw);
    bool (*allows_name)(const char *name);

    /* Calls fat_found_entry for each. */
    int (*read_entries)(struct directory_block *block);
    /* Writes a node's entry into its slot. */
    int (*store)(struct fat *fs, node_id id);
    /* Frees a slot. `was` is the node that had it. */
    int (*erase)(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *was);
    /* Only where a directory block has no gaps, and goes when it is empty: moves the `count`
     * entries that follow `slot` down by one. */
    int (*close_gap)(struct fat *fs, node_id directory, uint32_t slot, uint32_t count);
    /* Fills in `region` if the byte is in a header or an entry, and else leaves it empty. */
    int (*describe)(struct fat *fs, uint64_t offset, struct region *region);

    /* Only for formats with directories. */
    enum trust (*trust)(const struct directory_block *block);
    /* Writes what a block of a directory holds besides entries. With `is_new` the block is zeros,
     * and may also be a file's header. */
    int (*frame)(struct fat *fs, node_id id, uint32_t index, bool is_new);
    void (*examine_lost)(const struct directory_block *block, struct lost_chain *lost);
};

extern const struct volume_ops fat_ops;

int fat_open(const struct fat_dialect *dialect, struct disk *disk, struct volume **volume);

static inline struct fat *as_fat(struct volume *volume)
{
    return (struct fat *)volume;
}

/* Good until a node is next added. */
static inline struct fat_node *fat_node(const struct fat *fs, node_id id)
{
    return &fs->nodes.items[id];
}

static inline bool node_is_attached(const struct fat_node *node)
{
    return node->live && node->parent != NO_NODE;
}

static inline bool fat_has_directories(const struct fat *fs)
{
    return fs->volume.format->has_directories;
}

static inline bool fat_is_link(const struct fat *fs, uint32_t number)
{
    return number >= fs->geometry.first_link && number < fs->geometry.block_count;
}

static inline uint64_t fat_block_offset(const struct fat *fs, uint32_t block)
{
    return fs->geometry.data_offset + (uint64_t)block * fs->geometry.block_bytes;
}

static inline node_id fat_owner(const struct fat *fs, uint32_t block)
{
    return fs->owners[block] - 1;
}

#endif
