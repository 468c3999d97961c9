/* lib/fat is the code that all FAT formats share. A file allocation table (FAT, or "the table") has
 * one link for each block. The link says that the block is free, or is the last of its file, or
 * which block comes next. The linked blocks of one file or directory are its chain.
 *
 * A node is a file or directory in memory. An entry is its record on the disk, and a slot is the
 * place for one entry in a directory. A flat format has no subdirectories: its root is a fixed list
 * of slots outside the data blocks.
 *
 * Opening a volume loads the table and the whole tree into memory, and checks them. After that, no
 * operation searches the disk. A change goes to memory and to the disk's transaction together,
 * except that changed links are written at the flush. The old values are kept until the transaction
 * ends, so a rollback needs no allocation and no I/O.
 *
 * Read the folder in this order:
 *
 *   fat.h            the data structures, and fat_dialect: each format's settings and callbacks
 *   volume.c         lists the function for each operation of a volume
 *   table.h          the table: allocates and frees blocks
 *   chain.h          finds, adds and removes the blocks of one node
 *   nodes.h          the tree in memory. name_index.h finds a node by its name.
 *   directory.h      adds and removes entries
 *   content.h        reads, writes and resizes files
 *   naming.h         creates, moves and removes files and directories
 *   defrag.h         makes every chain contiguous
 *   load.h           reads an image into memory
 *   claims.h         decides which node owns each block, with chain_lengths.h
 *   check.h          finds broken chains. rules.h lists the rules; findings.h records findings.
 *   damaged_nodes.h  lists the files whose content may be wrong
 *   repair.h         repairs the damage
 *   describe.h       says what each byte of an image belongs to */
#ifndef FSLAB_LIB_FAT_FAT_H
#define FSLAB_LIB_FAT_FAT_H

#include "lib/fat/rules.h"
#include "lib/volume/volume.h"

/* A link in memory is one of these values, or the number of the next block. The values are the same
 * for every format. */
#define LINK_FREE UINT32_C(0)
#define LINK_END UINT32_MAX
#define LINK_INVALID (UINT32_MAX - 1)

/* Where the parts of an image are. Offsets are in bytes from the start of the image. */
struct fat_geometry {
    uint64_t image_bytes;
    uint64_t table_offset;
    uint64_t data_offset; /* of block 0, even if that block cannot hold data */
    uint32_t block_bytes;
    uint32_t block_count;
    uint32_t first_block; /* the lowest block in any chain, including the root's chain */
    uint32_t first_link;  /* the lowest block that a link or an entry may point to */

    uint64_t root_offset;     /* flat formats only */
    uint32_t slots_per_block; /* in a flat format, the number of slots in the root */
};

/* How a chain ends: with the end mark, at a free block, with an invalid link, in a loop, or in
 * another node's chain. NEVER_STARTS means that the first block number is invalid. */
enum ending {
    ENDS_AT_END_MARK,
    ENDS_FREE,
    ENDS_INVALID,
    ENDS_IN_LOOP,
    ENDS_IN_OTHER,
    NEVER_STARTS
};

/* Lists and counts that can be rebuilt from the nodes and the table. Most files never need them,
 * and point to the shared `empty_lists` of struct fat. */
struct node_lists {
    ARRAY(uint32_t) chain; /* block numbers; filled in when first needed */
    ARRAY(node_id) slots;  /* NO_NODE in a free slot; the array ends at the last child */
    uint32_t children, subdirectories;
    uint32_t lowest_free_slot; /* all slots below this one are in use */
    /* Where node_nth_child last stopped, and how many children are in the slots below that. */
    uint32_t cursor_slot, cursor_rank;
};

/* A file or directory. The struct is kept small, because most of the time to load a large tree is
 * spent on touching new memory. */
struct fat_node {
    char *name;
    struct node_lists *lists;
    int64_t created, modified, accessed;
    node_id parent; /* NO_NODE for the root, and for a removed node */
    uint32_t slot;  /* its slot in the parent directory */
    uint32_t size;
    uint32_t first; /* the first block number as stored, even if it is invalid */
    uint32_t blocks;
    uint32_t hold_count; /* while this is above 0, a removed node keeps its blocks */
    uint32_t saved_at;   /* 1 + its index in saved_nodes, or 0 if it is not saved */

    /* The damage that the load found. These fields are all zero for an undamaged node. */
    uint32_t shared_blocks; /* how many blocks at the end of its chain belong to other nodes */
    uint32_t unreadable;    /* how many bytes at its end cannot be read */
    uint8_t ending;         /* enum ending */
    bool damaged : 1;
    bool needs_rename : 1;  /* a repair must rename it */
    bool needs_rewrite : 1; /* a repair must rewrite its entry or, for a directory, its slots */

    bool live : 1; /* false if this element of `nodes` is unused */
    bool is_directory : 1;
    bool slot_is_saved : 1; /* it is in saved_slots */
};

/* A cell of the hash table of names. The root has no name, so ROOT_NODE marks an empty cell. */
struct name_cell {
    uint32_t hash;
    node_id id;
};

/* The old values of the links and nodes that the current transaction has changed. */
struct saved_link {
    uint32_t block, link;
};

struct saved_node {
    node_id id;
    struct fat_node node;
};

/* For a node that has only moved to another slot. One removal may move thousands. */
struct saved_slot {
    node_id id;
    uint32_t slot;
};

/* An open FAT volume. */
struct fat {
    struct volume volume;
    const struct fat_dialect *dialect;
    struct fat_geometry geometry;
    bool big_endian_links; /* set and used only by the format */

    /* These four arrays are indexed by block number. */
    uint32_t *links;
    node_id *owners;  /* 1 + the owner's id, or 0 for no owner */
    uint8_t *marks;   /* enum block_mark */
    uint64_t *in_use; /* one bit for each block */
    uint32_t free_blocks;
    uint32_t lowest_free; /* all blocks below this one are in use */

    ARRAY(struct fat_node) nodes;
    struct node_lists empty_lists;
    node_id first_unused_node; /* a linked list: `slot` holds the id of the next unused node */
    struct name_cell *name_cells;
    size_t name_cell_count; /* a power of two */
    uint32_t entries;
    bool has_duplicate_names; /* some directory has two entries with the same name */

    ARRAY(struct saved_link) saved_links;
    ARRAY(struct saved_node) saved_nodes;
    ARRAY(struct saved_slot) saved_slots;

    struct {
        uint64_t offset;
        uint8_t *bytes; /* NULL except during a load */
    } read_ahead;
    struct report findings; /* what the load found */
    bool changed_since_load;
};

enum block_mark {
    /* These three describe the current transaction. */
    LINK_SAVED = 1,
    WAS_FREE = 2,
    NEWLY_ALLOCATED = 4,
    /* The load sets these if one link, or more than one link, points to the block. */
    LINKED_ONCE = 8,
    LINKED_AGAIN = 16,
    /* A repair sets these while it looks for lost directories. */
    LOST_DIRECTORY_BLOCK = 32,
    CHILD_OF_LOST_DIRECTORY = 64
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

/* One block of a directory, or the whole root of a flat format. It is passed to the format. */
struct directory_block {
    struct fat *fs;
    node_id directory; /* NO_NODE for a lost block */
    uint32_t index;    /* the block's position in the chain */
    uint32_t block;
    const uint8_t *bytes;
    uint32_t next; /* the link from the table; the format may correct it */
};

/* How sure a format is that a block belongs to a directory. If two chains lead to one block, this
 * helps to decide which of them owns it (see claims.h). */
enum confidence { CONFIDENCE_SURE, CONFIDENCE_LIKELY, CONFIDENCE_POSSIBLE, CONFIDENCE_DOUBTFUL };

/* A lost block is marked in use, but no node owns it. A lost chain can start with plain data, a
 * file's header, the first block of a directory, or a later block of a directory (LOST_SLOTS). */
enum lost_kind { LOST_DATA, LOST_FILE, LOST_DIRECTORY, LOST_SLOTS };

/* What a format finds in the first block of a lost chain. */
struct lost_chain {
    enum lost_kind kind;
    struct fat_entry entry; /* the name and size, if the block holds them */
    uint32_t parent_block;  /* the parent's first block, or LINK_END if it is unknown */
    bool has_lost_child;    /* one of its entries points to a lost block */
};

/* A format's examine_lost calls this for each entry, with the block that the entry points to. */
void fat_note_lost_entry(struct fat *fs, struct lost_chain *lost, uint32_t block);

/* The settings and callbacks of one FAT format. Each format defines one constant fat_dialect, and
 * passes it to fat_open. The code in this folder calls these functions to decode and encode the
 * format's superblock and entries. The functions that return an int return 0 or a negative
 * status. */
struct fat_dialect {
    const struct format *format;
    unsigned link_bytes;               /* 2 or 4, little-endian */
    uint32_t free_mark, end_mark;      /* the links of a free block and of a last block */
    uint32_t no_first_block;           /* the first block number of a file without blocks */
    uint32_t header_blocks;            /* blocks that come before a file's content */
    uint32_t min_blocks;               /* blocks that an empty file has */
    uint32_t max_spare_blocks;         /* how many blocks past a file's end are not damage */
    uint32_t reserved_slots;           /* slots at the start of a directory, such as . and .. */
    uint32_t directory_bytes_per_slot; /* what each used slot adds to a directory's size */
    bool keeps_spare_blocks;           /* a write keeps the blocks past the file's end */
    bool pads_blocks;                  /* a new block is zeroed past the file's end */
    bool updates_times;

    /* Fills in the geometry, or calls fat_reject_geometry. Also reports any other damage in the
     * superblock and in the reserved links. */
    int (*read_superblock)(struct fat *fs);
    /* Rewrites the superblock and the reserved links. It is needed only if read_superblock can
     * report damage and still fill in the geometry. */
    int (*repair_superblock)(struct fat *fs);
    /* These two are needed only if a link can be something other than free_mark, end_mark or a
     * little-endian block number. */
    uint32_t (*decode_link)(const struct fat *fs, const uint8_t *raw);
    void (*encode_link)(const struct fat *fs, uint32_t link, uint8_t *raw);
    bool (*allows_name)(const char *name);

    /* Calls fat_found_entry for each entry in the block. */
    int (*read_entries)(struct directory_block *block);
    /* Writes a node's entry into its slot. */
    int (*store)(struct fat *fs, node_id id);
    /* Marks a slot as free. `removed` is the node that was in the slot. */
    int (*erase)(struct fat *fs, node_id directory, uint32_t slot, const struct fat_node *removed);
    /* Moves the `count` entries after `slot` down by one slot. Set this only if a directory block
     * may have no gaps between entries. Such a block is freed when it becomes empty. */
    int (*close_gap)(struct fat *fs, node_id directory, uint32_t slot, uint32_t count);
    /* Fills in `region` if the byte at `offset` is in the superblock, a header or an entry.
     * Otherwise it leaves `region` empty. */
    int (*describe)(struct fat *fs, uint64_t offset, struct region *region);

    /* The rest is needed only by formats with directories. `confidence` says how much the block
     * looks like a part of its directory. */
    enum confidence (*confidence)(const struct directory_block *block);
    /* Writes the parts of a directory block that are not entries of children, such as . and .. If
     * `is_new` is set, the block has just been zeroed, and it may also be a file's header block. */
    int (*write_block_header)(struct fat *fs, node_id id, uint32_t index, bool is_new);
    /* Fills in `lost` from the first block of a lost chain. */
    void (*examine_lost)(const struct directory_block *block, struct lost_chain *lost);
};

extern const struct volume_ops fat_ops;

/* Loads the image on `disk` as a volume. Returns 0 or a negative status; damage is not a
 * failure. */
int fat_open(const struct fat_dialect *dialect, struct disk *disk, struct volume **volume);

static inline struct fat *as_fat(struct volume *volume)
{
    return (struct fat *)volume;
}

/* The pointer is valid until the next node is added. */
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

/* Returns whether a link or an entry may point to the block with this number. */
static inline bool fat_is_link(const struct fat *fs, uint32_t number)
{
    return number >= fs->geometry.first_link && number < fs->geometry.block_count;
}

static inline uint64_t fat_block_offset(const struct fat *fs, uint32_t block)
{
    return fs->geometry.data_offset + (uint64_t)block * fs->geometry.block_bytes;
}

/* Returns the node that owns the block, or NO_NODE. */
static inline node_id fat_owner(const struct fat *fs, uint32_t block)
{
    return fs->owners[block] - 1;
}

#endif
