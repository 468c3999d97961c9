#include "cmput379/format/superblock.h"

enum { FEW_INODES = 32, HALF_INODES = 64 };

void blocks_mark(struct superblock *super, struct extent blocks, bool in_use)
{
    for (unsigned first = blocks.first, end; first < blocks.end; first = end) {
        end = (unsigned)min_u64(blocks.end, first / 8 * 8 + 8);
        const unsigned bits = 0xFFU >> first % 8 & ~(0xFFU >> (first % 8 + end - first));
        uint8_t *byte = &super->free_list[first / 8];
        *byte = (uint8_t)(in_use ? *byte | bits : *byte & ~bits);
    }
}

bool blocks_are_free(const struct superblock *super, struct extent blocks)
{
    for (unsigned block = blocks.first; block < blocks.end; block++) {
        if (block >= BLOCK_COUNT || block_is_marked(super, block))
            return false;
    }
    return true;
}

unsigned blocks_find_free(const struct superblock *super, unsigned count)
{
    unsigned block = 0;
    while (block < BLOCK_COUNT && super->free_list[block / 8] == 0xFF)
        block += 8;
    block += block == 0;
    for (unsigned run = 0; block < BLOCK_COUNT; block++) {
        run = block_is_marked(super, block) ? 0 : run + 1;
        if (run == count)
            return block + 1 - count;
    }
    return 0;
}

unsigned blocks_longest_free(const struct superblock *super)
{
    unsigned longest = 0;
    for (unsigned block = 1, run = 0; block < BLOCK_COUNT; block++) {
        run = block_is_marked(super, block) ? 0 : run + 1;
        if (run > longest)
            longest = run;
    }
    return longest;
}

unsigned blocks_count_free(const struct superblock *super)
{
    unsigned count = 0;
    for (unsigned block = 1; block < BLOCK_COUNT; block++)
        count += !block_is_marked(super, block);
    return count;
}

struct superblock blocks_owned_by_files(const struct superblock *super)
{
    struct superblock claimed = {0};
    for (unsigned index = 0; index < INODE_COUNT; index++)
        blocks_mark(&claimed, inode_extent(inode_get(super, index)), true);
    return claimed;
}

struct superblock superblock_empty(void)
{
    struct superblock super = {0};
    blocks_mark(&super, (struct extent){0, 1}, true);
    return super;
}

unsigned inodes_end(const struct superblock *super)
{
    static const uint8_t zeros[INODE_COUNT][INODE_BYTES];
    if (memcmp(super->inodes[HALF_INODES], zeros, sizeof zeros[0] * (INODE_COUNT - HALF_INODES)) !=
        0)
        return INODE_COUNT;
    return memcmp(super->inodes[FEW_INODES], zeros, sizeof zeros[0] * (HALF_INODES - FEW_INODES)) !=
                   0
               ? HALF_INODES
               : FEW_INODES;
}

unsigned inode_find(const struct superblock *super, unsigned directory, struct name name)
{
    /* For speed, compare each inode as one 64-bit number. `mask` selects the bits that must match:
     * the name up to and including its NUL, the in-use flag, and the parent. */
    const uint64_t flag = (uint64_t)FLAG_BIT << 8 * SIZE_AT;
    const uint64_t wanted = name_as_number(name) | flag | (uint64_t)directory << 8 * PARENT_AT;
    uint64_t mask = 0xFF | flag | (uint64_t)VALUE_MASK << 8 * PARENT_AT;
    for (unsigned i = 1; i < NAME_BYTES; i++)
        mask |= (uint64_t)(name.text[i - 1] != '\0' ? 0xFF : 0) << 8 * i;
    for (unsigned index = 0; index < FEW_INODES; index++) {
        if ((get_le64(super->inodes[index]) & mask) == wanted)
            return index;
    }
    for (unsigned index = FEW_INODES, end = inodes_end(super); index < end; index++) {
        if ((get_le64(super->inodes[index]) & mask) == wanted)
            return index;
    }
    return NO_INODE;
}

unsigned inode_find_free(const struct superblock *super)
{
    unsigned index = 0;
    while (index < INODE_COUNT && inode_get(super, index).used)
        index++;
    return index;
}

unsigned inode_count_children(const struct superblock *super, unsigned index)
{
    unsigned count = 0;
    for (unsigned other = 0; other < INODE_COUNT; other++)
        count += inode_get(super, other).used && inode_get(super, other).parent == index;
    return count;
}

/* Returns an inode's parent, which may be ROOT_INODE, or NO_INODE if that is not a directory. */
static unsigned parent_directory(const struct superblock *super, unsigned index)
{
    const unsigned parent = inode_get(super, index).parent;
    return parent >= INODE_COUNT || is_directory(inode_get(super, parent)) ? parent : NO_INODE;
}

struct inode_path inode_path(const struct superblock *super, unsigned index)
{
    unsigned chain[INODE_COUNT];
    bool seen[INODE_COUNT] = {false};
    unsigned depth = 0;
    for (; index < INODE_COUNT && !seen[index]; index = parent_directory(super, index)) {
        seen[index] = true;
        chain[depth++] = index;
    }

    struct inode_path path = {{0}};
    char *end = path.text;
    if (index != ROOT_INODE)
        *end++ = '?';
    else if (depth == 0)
        *end++ = '/';
    while (depth > 0) {
        *end++ = '/';
        end = stpcpy(end, inode_name(super, chain[--depth]).text);
    }
    return path;
}

bool inode_is_inside(const struct superblock *super, unsigned index, unsigned ancestor)
{
    for (unsigned steps = 0; steps < INODE_COUNT && index < INODE_COUNT; steps++) {
        index = parent_directory(super, index);
        if (index == ancestor)
            return true;
    }
    return false;
}
