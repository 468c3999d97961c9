/* The CMPUT 379 layout: 128 blocks of 1 KB. Block 0, the superblock, holds a bit for each block
 * and then 126 inodes of 8 bytes. It is kept as the bytes that the disk has, so that whatever no
 * command touches stays exactly as it was found. Nothing here trusts those bytes. */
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

    NO_INODE = 126, /* also the one value that no parent may have */
    ROOT_INODE = 127,

    SIZE_AT = 5, /* with the in-use flag */
    START_AT = 6,
    PARENT_AT = 7, /* with the directory flag */
    FLAG = 0x80,
    VALUE_MASK = 0x7F
};

struct superblock {
    uint8_t free_list[FREE_LIST_BYTES];
    uint8_t inodes[INODE_COUNT][INODE_BYTES];
};

_Static_assert(sizeof(struct superblock) == BLOCK_BYTES, "a superblock is its bytes on the disk");

/* A name as a C string, padded with zeros. */
struct name {
    char text[NAME_BYTES + 1];
};

/* An inode's fields. */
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
        .used = raw[SIZE_AT] & FLAG,
        .is_directory = raw[PARENT_AT] & FLAG,
        .size = raw[SIZE_AT] & VALUE_MASK,
        .start = raw[START_AT],
        .parent = raw[PARENT_AT] & VALUE_MASK,
    };
}

static inline void inode_put(struct superblock *super, unsigned index, struct inode inode)
{
    uint8_t *raw = super->inodes[index];
    raw[SIZE_AT] = (uint8_t)((inode.used ? FLAG : 0) | inode.size);
    raw[START_AT] = inode.start;
    raw[PARENT_AT] = (uint8_t)((inode.is_directory ? FLAG : 0) | inode.parent);
}

static inline bool is_file(struct inode inode)
{
    return inode.used && !inode.is_directory;
}

static inline bool is_directory(struct inode inode)
{
    return inode.used && inode.is_directory;
}

/* Only a file in use owns blocks, and only among 1 to 127: from `first` up to but not `end`. */
struct extent {
    unsigned first, end;
};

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

static inline bool block_is_marked(const struct superblock *super, unsigned block)
{
    return super->free_list[block / 8] & 0x80U >> block % 8;
}

void blocks_mark(struct superblock *super, struct extent blocks, bool in_use);
/* Blocks past the last are not. */
bool blocks_are_free(const struct superblock *super, struct extent blocks);
/* The first block of the first run of `count` free ones, or 0 if there is none. */
unsigned blocks_find_free(const struct superblock *super, unsigned count);
unsigned blocks_longest_free(const struct superblock *super);
unsigned blocks_count_free(const struct superblock *super);
/* Which blocks some file in use claims, as a free-space list. */
struct superblock blocks_claimed(const struct superblock *super);

/* That of a new disk. */
struct superblock superblock_empty(void);

/* Reads up to the first NUL, and at most five bytes. */
struct name name_from(const void *bytes);
bool name_is_reserved(struct name name);

static inline struct name inode_name(const struct superblock *super, unsigned index)
{
    return name_from(super->inodes[index]);
}

static inline void inode_set_name(struct superblock *super, unsigned index, struct name name)
{
    memcpy(super->inodes[index], name.text, NAME_BYTES);
}

/* For a free inode. One with a name and more may be an entry that lost its in-use flag. */
static inline bool inode_may_have_been_used(const struct superblock *super, unsigned index)
{
    const uint8_t *raw = super->inodes[index];
    return raw[0] != 0 && !all_zero(raw + NAME_BYTES, INODE_BYTES - NAME_BYTES);
}

/* These give the lowest index that fits, or NO_INODE. */
unsigned inode_find(const struct superblock *super, unsigned directory, struct name name);
unsigned inode_find_free(const struct superblock *super);
/* Counts the inodes in use that name `index` as their parent. */
unsigned inode_count_children(const struct superblock *super, unsigned index);

/* An inode's path. Where its parents do not lead to the root, it starts with "?". */
struct inode_path {
    char text[2 + INODE_COUNT * (NAME_BYTES + 1)];
};

struct inode_path inode_path(const struct superblock *super, unsigned index);
/* Whether `ancestor` is among the directories above `index`. */
bool inode_is_beneath(const struct superblock *super, unsigned index, unsigned ancestor);

#endif
