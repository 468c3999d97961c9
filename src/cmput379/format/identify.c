/* Decides whether an image is a CMPUT 379 disk. The format has no magic number, and a student's
 * program may have damaged any part of the disk or changed its length. So each sign of the format
 * adds points, called evidence, and the image is accepted if it has enough points. */
#include "cmput379/format/cmput379.h"

enum {
    EVIDENCE_BLOCK_0_MARKED = 4,
    EVIDENCE_NEAR_LENGTH = 4,
    EVIDENCE_OVERWRITTEN = 4,
    EVIDENCE_ZEROS_IN_FREE_BLOCKS = 8,
    EVIDENCE_NO_NOISE = 12,
    EVIDENCE_LIST_MATCHES_FILES = 32,

    MOST_STRAY_BYTES = 2, /* an inode with at most this many nonzero bytes counts as free */
    /* A noisy inode looks neither free nor in use. A few suggest damage, and many suggest another
     * kind of file. So the penalty is the square of their number, divided by this. */
    NOISE_DIVISOR = 64
};

static bool is_nearly_blank(const uint8_t *raw)
{
    unsigned stray_bytes = 0;
    for (unsigned at = 0; at < INODE_BYTES; at++)
        stray_bytes += raw[at] != 0;
    return stray_bytes <= MOST_STRAY_BYTES;
}

static bool has_printable_name(const uint8_t *raw)
{
    const struct name name = name_from(raw);
    for (const char *letter = name.text; *letter != '\0'; letter++) {
        if (*letter < ' ' || *letter > '~')
            return false;
    }
    return name.text[0] != '\0' && memcmp(raw, name.text, NAME_BYTES) == 0;
}

static bool has_valid_extent(const struct superblock *super, struct inode inode)
{
    if (inode.is_directory)
        return inode.size == 0 && inode.start == 0;
    const struct extent blocks = inode_extent(inode);
    for (unsigned block = blocks.first; block < blocks.end; block++) {
        if (!block_is_marked(super, block))
            return false;
    }
    return inode.size > 0 && blocks.end - blocks.first == inode.size;
}

/* Returns the points for one inode. It gets none if more than one of these four is wrong: its
 * in-use flag, its name, its parent and its blocks. */
static int score_inode(const struct superblock *super, unsigned index)
{
    struct inode inode = inode_get(super, index);
    const bool has_parent =
        inode.parent == ROOT_INODE ||
        (inode.parent < INODE_COUNT && has_printable_name(super->inodes[inode.parent]) &&
         is_directory(inode_get(super, inode.parent)));
    const bool was_used = inode.used;
    inode.used = true;
    const int faults = !was_used + !has_printable_name(super->inodes[index]) + !has_parent +
                       !has_valid_extent(super, inode);
    return faults == 0 ? EVIDENCE_VALID_ENTRY : faults == 1 ? EVIDENCE_DAMAGED_ENTRY : 0;
}

static int free_blocks_are_zero(const struct superblock *super, struct disk *disk, bool *are_zero)
{
    *are_zero = true;
    for (unsigned block = 1; *are_zero && block < BLOCK_COUNT; block++) {
        uint8_t bytes[BLOCK_BYTES];
        if (block_is_marked(super, block))
            continue;
        const int status = disk_read(disk, block_offset(block), bytes, sizeof bytes);
        if (status != 0)
            return status;
        *are_zero = all_zero(bytes, sizeof bytes);
    }
    return 0;
}

static bool list_matches_files(const struct superblock *super)
{
    struct superblock claimed = blocks_owned_by_files(super);
    blocks_mark(&claimed, (struct extent){0, 1}, true);
    return memcmp(claimed.free_list, super->free_list, FREE_LIST_BYTES) == 0;
}

/* Returns true if block 0 holds only zeros, or text followed by zeros. A student's program leaves
 * that if it zeroes block 0 or writes its buffer there by mistake. */
static bool looks_overwritten(const struct superblock *super)
{
    const uint8_t *bytes = (const uint8_t *)super;
    size_t text = 0;
    while (text < BLOCK_BYTES && bytes[text] >= ' ' && bytes[text] <= '~')
        text++;
    return text < BLOCK_BYTES && all_zero(bytes + text, BLOCK_BYTES - text);
}

/* Returns the points for the image's length. A student's program that writes past the end of a file
 * can make the image longer, but not more than twice as long. */
static int score_length(uint64_t length)
{
    if (length == IMAGE_BYTES)
        return EVIDENCE_LENGTH;
    const bool is_near = length >= IMAGE_BYTES - BLOCK_BYTES && length <= 2 * IMAGE_BYTES;
    return is_near ? EVIDENCE_NEAR_LENGTH : 0;
}

int cmput379_identify(struct disk *disk, struct identity *identity)
{
    struct superblock super;
    const uint64_t length = disk_size(disk);
    int status = disk_read(disk, 0, &super, sizeof super);
    if (status != 0)
        return status;

    int evidence = 0;
    int noisy_inodes = 0;
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const int points = score_inode(&super, index);
        evidence += points;
        noisy_inodes += points == 0 && !is_nearly_blank(super.inodes[index]);
    }
    evidence -= noisy_inodes * noisy_inodes / NOISE_DIVISOR;
    if (length >= FREE_LIST_BYTES && list_matches_files(&super))
        evidence += EVIDENCE_LIST_MATCHES_FILES;

    /* Zeros are common in all kinds of files, so they count only if block 0 is marked in use. */
    if (length >= BLOCK_BYTES && block_is_marked(&super, 0)) {
        bool are_zero;
        status = free_blocks_are_zero(&super, disk, &are_zero);
        evidence += EVIDENCE_BLOCK_0_MARKED + (noisy_inodes == 0 ? EVIDENCE_NO_NOISE : 0) +
                    (are_zero ? EVIDENCE_ZEROS_IN_FREE_BLOCKS : 0);
    }
    identity->evidence = (evidence > 0 ? evidence : 0) + score_length(length);
    if (length == IMAGE_BYTES && looks_overwritten(&super))
        identity->evidence += EVIDENCE_OVERWRITTEN;
    identity->recognition = identity->evidence >= EVIDENCE_ENOUGH ? THIS_FORMAT : NOT_THIS_FORMAT;
    return status;
}
