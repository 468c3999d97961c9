/* Compares the disk that a program left with ours. The program's disk may hold anything. */
#include <inttypes.h>
#include <stdio.h>

#include "cmput379/grading/compare.h"
#include "lib/base/escape.h"
#include "lib/grade/mismatch.h"
#include "lib/volume/report.h"

enum { TEXT_START_BYTES = 16 };

struct comparison {
    const struct disk_versions *disk;
    const struct superblock *expected, *got;
    struct output *out;
    /* For each of our inodes in use, the program's inode of that name, or NO_INODE. */
    uint8_t partners[INODE_COUNT];
    bool is_partner[INODE_COUNT];
};

struct phrase {
    char text[640];
};

PRINTF_LIKE(1, 2)
static struct phrase phrase(const char *format, ...)
{
    struct phrase result;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

/* Returns whether the two values differ, and if so describes that. */
static bool values_differ(const struct comparison *comparison, struct phrase title,
                          struct phrase expected, struct phrase got)
{
    if (strcmp(expected.text, got.text) == 0)
        return false;
    output_format(comparison->out, "%s, %s:\n", comparison->disk->name, title.text);
    mismatch_write(comparison->out, expected.text, strlen(expected.text), got.text,
                   strlen(got.text));
    return true;
}

static void pair_if_same_name(struct comparison *comparison, unsigned ours, unsigned theirs)
{
    if (comparison->partners[ours] == NO_INODE && !comparison->is_partner[theirs] &&
        inode_get(comparison->expected, ours).used && inode_get(comparison->got, theirs).used &&
        strcmp(inode_name(comparison->expected, ours).text,
               inode_name(comparison->got, theirs).text) == 0) {
        comparison->partners[ours] = (uint8_t)theirs;
        comparison->is_partner[theirs] = true;
    }
}

static void pair_inodes(struct comparison *comparison)
{
    memset(comparison->partners, NO_INODE, sizeof comparison->partners);
    for (unsigned index = 0; index < INODE_COUNT; index++)
        pair_if_same_name(comparison, index, index);
    for (unsigned ours = 0; ours < INODE_COUNT; ours++) {
        for (unsigned theirs = 0; inode_get(comparison->expected, ours).used &&
                                  comparison->partners[ours] == NO_INODE && theirs < INODE_COUNT;
             theirs++)
            pair_if_same_name(comparison, ours, theirs);
    }
}

static struct phrase state_of(const struct superblock *super, unsigned index)
{
    return inode_get(super, index).used ? phrase("in use, named %s", inode_name(super, index).text)
                                        : phrase("free");
}

static bool names_differ(const struct comparison *comparison)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const bool is_missing =
            inode_get(comparison->expected, index).used && comparison->partners[index] == NO_INODE;
        const bool is_extra =
            inode_get(comparison->got, index).used && !comparison->is_partner[index];
        if (is_missing || is_extra)
            return values_differ(comparison, phrase("inode %u", index),
                                 state_of(comparison->expected, index),
                                 state_of(comparison->got, index));
    }
    return false;
}

static struct phrase field_of(const struct superblock *super, unsigned index, enum aspect aspect)
{
    const struct inode inode = inode_get(super, index);
    return aspect == ON_INDEX    ? phrase("inode %u", index)
           : aspect == ON_TYPE   ? phrase("%s", inode.is_directory ? "a directory" : "a file")
           : aspect == ON_PARENT ? phrase("parent %u", inode.parent)
           : aspect == ON_SIZE   ? phrase("size %u", inode.size)
                                 : phrase("start block %u", inode.start);
}

static struct phrase entry_title(const struct comparison *comparison, unsigned index)
{
    return phrase("`%s`", inode_name(comparison->expected, index).text);
}

static bool fields_differ(const struct comparison *comparison, enum aspect aspect)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        if (!inode_get(comparison->expected, index).used)
            continue;
        const unsigned partner = comparison->partners[index];
        if (values_differ(comparison, entry_title(comparison, index),
                          field_of(comparison->expected, index, aspect),
                          partner != NO_INODE ? field_of(comparison->got, partner, aspect)
                                              : phrase("no inode of that name")))
            return true;
    }
    return false;
}

static struct phrase bytes_of(const struct superblock *super, unsigned index)
{
    const uint8_t *raw = super->inodes[index];
    return phrase("%02x %02x %02x %02x %02x %02x %02x %02x", raw[0], raw[1], raw[2], raw[3], raw[4],
                  raw[SIZE_AT], raw[START_AT], raw[PARENT_AT]);
}

static bool inode_bytes_differ(const struct comparison *comparison)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        if (memcmp(comparison->expected->inodes[index], comparison->got->inodes[index],
                   INODE_BYTES) != 0)
            return values_differ(comparison, phrase("the bytes of inode %u, in hex", index),
                                 bytes_of(comparison->expected, index),
                                 bytes_of(comparison->got, index));
    }
    return false;
}

/* The marked blocks of a free-space list, as in "0-3, 7". */
static struct phrase list_blocks(const struct superblock *list)
{
    struct phrase result = phrase("none");
    size_t length = 0;
    for (unsigned first = 0, end; first < BLOCK_COUNT; first = end + 1) {
        for (end = first; end < BLOCK_COUNT && block_is_marked(list, end);)
            end++;
        const char *comma = length > 0 ? ", " : "";
        if (end == first + 1)
            length += (size_t)snprintf(result.text + length, sizeof result.text - length, "%s%u",
                                       comma, first);
        else if (end > first)
            length += (size_t)snprintf(result.text + length, sizeof result.text - length, "%s%u-%u",
                                       comma, first, end - 1);
    }
    return result;
}

static struct phrase list_changed_blocks(const uint8_t *before, const uint8_t *after)
{
    struct superblock list = {0};
    for (unsigned block = 0; block < BLOCK_COUNT; block++)
        blocks_mark(
            &list, (struct extent){block, block + 1},
            memcmp(before + block_offset(block), after + block_offset(block), BLOCK_BYTES) != 0);
    return list_blocks(&list);
}

static bool changed_blocks_differ(const struct comparison *comparison)
{
    const struct disk_versions *disk = comparison->disk;
    return values_differ(comparison, phrase("the blocks that changed"),
                         list_changed_blocks(disk->before, disk->expected),
                         list_changed_blocks(disk->before, disk->got));
}

static size_t length_without_zeros(const uint8_t *block)
{
    size_t length = BLOCK_BYTES;
    while (length > 0 && block[length - 1] == 0)
        length--;
    return length;
}

/* Compares the first `length` bytes. The zeros at the end of a block are not shown. */
static bool blocks_differ(const struct comparison *comparison, const char *title, unsigned ours,
                          unsigned theirs, size_t length)
{
    const uint8_t *expected = comparison->disk->expected + block_offset(ours);
    const uint8_t *got = comparison->disk->got + block_offset(theirs);
    if (memcmp(expected, got, length) == 0)
        return false;
    const size_t lengths[] = {length_without_zeros(expected), length_without_zeros(got)};
    output_format(comparison->out, "%s, block %u (%s), without the zeros at its end:\n",
                  comparison->disk->name, theirs, title);
    mismatch_write(comparison->out, lengths[0] > 0 ? (const char *)expected : NULL, lengths[0],
                   lengths[1] > 0 ? (const char *)got : NULL, lengths[1]);
    return true;
}

static bool content_differs(const struct comparison *comparison, enum aspect aspect)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct name name = inode_name(comparison->expected, index);
        const struct extent ours = inode_extent(inode_get(comparison->expected, index));
        if (ours.first == ours.end || (aspect == ON_OUT_TEXT && strcmp(name.text, "out") != 0))
            continue;
        if (comparison->partners[index] == NO_INODE)
            return names_differ(comparison);
        const struct extent theirs =
            inode_extent(inode_get(comparison->got, comparison->partners[index]));
        for (unsigned i = 0; ours.first + i < ours.end && theirs.first + i < theirs.end; i++) {
            const char *text =
                (const char *)comparison->disk->expected + block_offset(ours.first + i);
            const size_t length =
                aspect == ON_CONTENT ? BLOCK_BYTES : strnlen(text, TEXT_START_BYTES);
            char title[48];
            snprintf(title, sizeof title, "block %u of `%s`", i, name.text);
            if (blocks_differ(comparison, title, ours.first + i, theirs.first + i, length))
                return true;
        }
    }
    return false;
}

static bool free_blocks_differ(const struct comparison *comparison)
{
    const struct superblock owned = blocks_owned_by_files(comparison->expected);
    for (unsigned block = 1; block < BLOCK_COUNT; block++) {
        if (!block_is_marked(&owned, block) &&
            blocks_differ(comparison, "free", block, block, BLOCK_BYTES))
            return true;
    }
    return false;
}

bool disks_differ(enum aspect aspect, const struct disk_versions *disk, struct mismatch *mismatch)
{
    struct comparison comparison = {.disk = disk,
                                    .expected = (const struct superblock *)disk->expected,
                                    .got = (const struct superblock *)disk->got,
                                    .out = &mismatch->text};
    if (aspect < ON_LENGTH || aspect > ON_FREE_BLOCKS)
        return false;
    if (aspect == ON_LENGTH || disk->got_length < 0)
        return values_differ(&comparison, phrase("the file"), phrase("%d bytes", IMAGE_BYTES),
                             disk->got_length < 0 ? phrase("no such file")
                                                  : phrase("%" PRId64 " bytes", disk->got_length));
    if (memcmp(disk->expected, disk->got, IMAGE_BYTES) == 0)
        return false;
    pair_inodes(&comparison);
    switch (aspect) {
    case ON_ANY_CHANGE:
        return memcmp(disk->before, disk->got, IMAGE_BYTES) == 0 &&
               changed_blocks_differ(&comparison);
    case ON_NAMES:
        return names_differ(&comparison);
    case ON_FREE_LIST:
        return values_differ(&comparison, phrase("the blocks that are marked in use"),
                             list_blocks(comparison.expected), list_blocks(comparison.got));
    case ON_INODE_BYTES:
        return inode_bytes_differ(&comparison);
    case ON_CHANGED_BLOCKS:
        return changed_blocks_differ(&comparison);
    case ON_OUT_TEXT:
    case ON_CONTENT:
        return content_differs(&comparison, aspect);
    case ON_FREE_BLOCKS:
        return free_blocks_differ(&comparison);
    default:
        return fields_differ(&comparison, aspect);
    }
}
