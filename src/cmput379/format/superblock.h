/* The layout of a CMPUT 379 disk: 128 blocks of 1 KB. Block 0 is the superblock. It holds the
 * free-space list, with one bit for each block, and then 126 inodes of 8 bytes.
 *
 * In memory, the superblock has the same bytes as on the disk. So a byte that no command changes is
 * written back exactly as it was read. The functions here are safe on a damaged superblock. */
#ifndef FSLAB_CMPUT379_FORMAT_SUPERBLOCK_H
#define FSLAB_CMPUT379_FORMAT_SUPERBLOCK_H

#include "lib/base/bytes.h"

enum {
    BLOCK_BYTES = 1024,
    BLOCK_COUNT = 128,
    LAST_BLOCK = BLOCK_COUNT - 1,
    IMAGE_BYTES = BLOCK_COUNT * BLOCK_BYTES,

    FREE_LIST_BYTES = BLOCK_COUNT / 8,
    INODE_COUNT = 126,
    INODE_BYTES = 8,
    NAME_BYTES = 5,

    NO_INODE = 126,   /* means "not found". It is also the one invalid parent number. */
    ROOT_INODE = 127, /* the parent number for the root directory, which has no inode */

    /* Offsets in an inode. Bytes 0 to 4 are the name. */
    SIZE_AT = 5,      /* the handout's used_size: FLAG_BIT means "in use" */
    START_AT = 6,     /* start_block */
    PARENT_AT = 7,    /* dir_parent: FLAG_BIT means "is a directory" */
    FLAG_BIT = 0x80,  /* the top bit of those two bytes */
    VALUE_MASK = 0x7F /* their other seven bits */
};

struct superblock {
    uint8_t free_list[FREE_LIST_BYTES];
    uint8_t inodes[INODE_COUNT][INODE_BYTES];
};

_Static_assert(sizeof(struct superblock) == BLOCK_BYTES, "the struct must match block 0 exactly");

/* A name as a C string, padded with zeros. It has the size of a 64-bit number, and is built and
 * compared as one: reading bytes back as a word stalls the processor. */
struct name {
    char text[sizeof(uint64_t)];
};

/* An inode without its name, unpacked. inode_get reads one, and inode_put stores one. */
struct inode {
    bool used;
    bool is_directory;
    uint8_t size;
    uint8_t start;
    uint8_t parent;
};

static inline struct inode inode_get(const struct superblock *super, unsigned index)
{
    const uint8_t *raw = super->inodes[index];
    return (struct inode){
        .used = raw[SIZE_AT] & FLAG_BIT,
        .is_directory = raw[PARENT_AT] & FLAG_BIT,
        .size = raw[SIZE_AT] & VALUE_MASK,
        .start = raw[START_AT],
        .parent = raw[PARENT_AT] & VALUE_MASK,
    };
}

static inline void inode_put(struct superblock *super, unsigned index, struct inode inode)
{
    uint8_t *raw = super->inodes[index];
    raw[SIZE_AT] = (uint8_t)((inode.used ? FLAG_BIT : 0) | inode.size);
    raw[START_AT] = inode.start;
    raw[PARENT_AT] = (uint8_t)((inode.is_directory ? FLAG_BIT : 0) | inode.parent);
}

static inline bool is_file(struct inode inode)
{
    return inode.used && !inode.is_directory;
}

static inline bool is_directory(struct inode inode)
{
    return inode.used && inode.is_directory;
}

/* A run of blocks in a row. It includes `first` and does not include `end`. */
struct extent {
    unsigned first, end;
};

/* Returns the blocks of a file, without any that are outside 1 to 127. A directory or a free inode
 * has no blocks. */
static inline struct extent inode_extent(struct inode inode)
{
    if (!is_file(inode))
        return (struct extent){0, 0};
    const unsigned end = (unsigned)min_u64((unsigned)inode.start + inode.size, BLOCK_COUNT);
    return (struct extent){(unsigned)min_u64(max_u64(inode.start, 1), end), end};
}

static inline bool extents_overlap(struct extent one, struct extent other)
{
    return max_u64(one.first, other.first) < min_u64(one.end, other.end);
}

static inline uint64_t block_offset(unsigned block)
{
    return (uint64_t)block * BLOCK_BYTES;
}

/* Returns true if the free-space list marks the block as in use. */
static inline bool block_is_marked(const struct superblock *super, unsigned block)
{
    return super->free_list[block / 8] & 0x80U >> block % 8;
}

void blocks_mark(struct superblock *super, struct extent blocks, bool in_use);
/* Returns true if every one of the blocks exists and is marked free. */
bool blocks_are_free(const struct superblock *super, struct extent blocks);
/* Returns the first block of the first run of `count` free blocks, or 0 if there is no such run. */
unsigned blocks_find_free(const struct superblock *super, unsigned count);
unsigned blocks_longest_free(const struct superblock *super);
unsigned blocks_count_free(const struct superblock *super);
/* Returns a superblock with no inodes, whose free-space list marks the blocks that files own. */
struct superblock blocks_owned_by_files(const struct superblock *super);

/* Returns the superblock of a new disk. */
struct superblock superblock_empty(void);

/* Reads up to the first NUL, and at most five bytes. */
static inline struct name name_from(const void *bytes)
{
    const uint8_t *letters = bytes;
    uint64_t word = 0;
    for (unsigned i = 0; i < NAME_BYTES && letters[i] != 0; i++)
        word |= (uint64_t)letters[i] << 8 * i;
    struct name name;
    put_le64((uint8_t *)name.text, word);
    return name;
}

static inline uint64_t name_as_number(struct name name)
{
    return get_le64((const uint8_t *)name.text);
}

/* Returns true for "." and "..". */
static inline bool name_is_reserved(struct name name)
{
    return name_as_number(name) == '.' || name_as_number(name) == ('.' << 8 | '.');
}

static inline struct name inode_name(const struct superblock *super, unsigned index)
{
    return name_from(super->inodes[index]);
}

static inline void inode_set_name(struct superblock *super, unsigned index, struct name name)
{
    memcpy(super->inodes[index], name.text, NAME_BYTES);
}

/* Returns true if a free inode has a name and another field that is not zero. It may then be a file
 * or directory whose in-use flag was cleared by damage. */
static inline bool inode_may_have_been_used(const struct superblock *super, unsigned index)
{
    const uint8_t *raw = super->inodes[index];
    return raw[0] != 0 && !all_zero(raw + NAME_BYTES, INODE_BYTES - NAME_BYTES);
}

/* Returns a number from which on all inodes are zeros. Most disks use only the first few. */
unsigned inodes_end(const struct superblock *super);
/* These two return the number of the first inode that matches, or NO_INODE. */
unsigned inode_find(const struct superblock *super, unsigned directory, struct name name);
unsigned inode_find_free(const struct superblock *super);
/* Counts the inodes in use whose parent is `index`. */
unsigned inode_count_children(const struct superblock *super, unsigned index);

/* A path such as "/docs/a". It starts with "?" if the inode's parents do not lead to the root. */
struct inode_path {
    char text[2 + INODE_COUNT * (NAME_BYTES + 1)];
};

struct inode_path inode_path(const struct superblock *super, unsigned index);
/* Returns true if `index` is inside the directory `ancestor`, at any depth. */
bool inode_is_inside(const struct superblock *super, unsigned index, unsigned ancestor);

#endif
