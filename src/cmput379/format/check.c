#include "cmput379/format/check.h"

#include <inttypes.h>
#include <stdio.h>

#include "lib/base/escape.h"

struct checker {
    const struct superblock *super;
    struct report *report;
};

static const struct extent no_blocks = {0, 0};

/* Reports against one inode. The sentence goes on from "inode 3 `name` ". */
PRINTF_LIKE(5, 6)
static void blame(const struct checker *checker, enum cmput379_rule rule, unsigned index,
                  struct extent blocks, const char *format, ...)
{
    struct place place = {NULL, true, index, blocks.first, blocks.end - blocks.first};
    if (checker->report->terse) {
        report_add(checker->report, &cmput379_rules[rule], place, "%s", format);
        return;
    }
    char predicate[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(predicate, sizeof predicate, format, arguments);
    va_end(arguments);

    const struct inode_path path = inode_path(checker->super, index);
    const bool named = checker->super->inodes[index][0] != 0;
    place.path = named && inode_get(checker->super, index).used ? path.text : NULL;
    report_add(checker->report, &cmput379_rules[rule], place, "inode %u `%s` %s", index,
               escaped(inode_name(checker->super, index).text).text, predicate);
}

static struct span span_of(struct extent blocks)
{
    return block_span(blocks.first, blocks.end - blocks.first);
}

static void check_marks(const struct checker *checker, unsigned index, struct extent owned)
{
    for (unsigned block = owned.first; block < owned.end; block++) {
        struct extent run = {block, block};
        while (run.end < owned.end && !block_is_marked(checker->super, run.end))
            run.end++;
        if (run.end > run.first)
            blame(checker, RULE_BLOCK_MARKED_FREE, index, run,
                  "holds %s, marked free in the free-space list", span_of(run).text);
        block = run.end;
    }
}

/* Gives the file its blocks in `owners`, but for those that an earlier file has. */
static void claim_blocks(const struct checker *checker, unsigned index, struct extent owned,
                         uint8_t owners[BLOCK_COUNT])
{
    for (unsigned block = owned.first; block < owned.end;) {
        const unsigned rival = owners[block];
        if (rival == NO_INODE) {
            owners[block++] = (uint8_t)index;
            continue;
        }
        struct extent run = {block, block};
        while (run.end < owned.end && owners[run.end] == rival)
            run.end++;
        blame(checker, RULE_SHARED_BLOCK, index, run, "shares %s with inode %u `%s`",
              span_of(run).text, rival, escaped(inode_name(checker->super, rival).text).text);
        block = run.end;
    }
}

static void check_free_list(const struct checker *checker)
{
    if (!block_is_marked(checker->super, 0))
        report_add(checker->report, &cmput379_rules[RULE_SUPERBLOCK_MARKED_FREE],
                   (struct place){.block_count = 1}, "block 0 is marked free");

    uint8_t owners[BLOCK_COUNT];
    memset(owners, NO_INODE, sizeof owners);
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct extent owned = inode_extent(inode_get(checker->super, index));
        check_marks(checker, index, owned);
        claim_blocks(checker, index, owned, owners);
    }
    for (unsigned block = 1; block < BLOCK_COUNT; block++) {
        struct extent run = {block, block};
        while (run.end < BLOCK_COUNT && block_is_marked(checker->super, run.end) &&
               owners[run.end] == NO_INODE)
            run.end++;
        if (run.end > run.first)
            report_add(checker->report, &cmput379_rules[RULE_LOST_BLOCKS],
                       (struct place){.first_block = run.first, .block_count = run.end - run.first},
                       "no file holds %s, marked in use in the free-space list", span_of(run).text);
        block = run.end;
    }
}

static void check_name(const struct checker *checker, unsigned index, struct inode inode)
{
    const uint8_t *raw = checker->super->inodes[index];
    const struct name name = name_from(raw);
    if (all_zero(raw, NAME_BYTES))
        blame(checker, RULE_UNNAMED_INODE, index, no_blocks, "is in use but has no name");
    else if (name.text[0] == '\0')
        blame(checker, RULE_NAME_STARTS_WITH_NUL, index, no_blocks,
              "has a name that starts with a zero byte: %s", escaped_bytes(raw, NAME_BYTES).text);
    else if (name_is_reserved(name))
        blame(checker, RULE_BAD_NAME, index, no_blocks, "has a name that no command can reach");
    else if (memcmp(raw, name.text, NAME_BYTES) != 0)
        blame(checker, RULE_NAME_PADDING, index, no_blocks, "has bytes after its name's NUL: %s",
              escaped_bytes(raw, NAME_BYTES).text);

    const unsigned first = inode_find(checker->super, inode.parent, name);
    if (first != index)
        blame(checker, RULE_DUPLICATE_NAME, index, no_blocks,
              "has the same name and directory as inode %u", first);
}

static void check_extent(const struct checker *checker, unsigned index, struct inode inode)
{
    if (inode.is_directory) {
        if (inode.size != 0 || inode.start != 0)
            blame(checker, RULE_DIRECTORY_WITH_BLOCKS, index, no_blocks,
                  "is a directory with size %u and start block %u", inode.size, inode.start);
        return;
    }
    if (inode.start < 1 || inode.start > LAST_BLOCK)
        blame(checker, RULE_START_BLOCK, index, inode_extent(inode), "starts at block %u",
              inode.start);
    else if (inode.start + inode.size > BLOCK_COUNT)
        blame(checker, RULE_PAST_LAST_BLOCK, index, inode_extent(inode),
              "starts at block %u with size %u, so it would end at block %d", inode.start,
              inode.size, inode.start + inode.size - 1);
    if (inode.size == 0)
        blame(checker, RULE_EMPTY_FILE, index, no_blocks, "is a file of size 0");
}

static void check_parent(const struct checker *checker, unsigned index, struct inode inode)
{
    if (inode.parent == ROOT_INODE)
        return;
    if (inode.parent == NO_INODE) {
        blame(checker, RULE_PARENT_126, index, no_blocks, "has parent 126");
        return;
    }
    const struct inode parent = inode_get(checker->super, inode.parent);
    if (!is_directory(parent))
        blame(checker, RULE_PARENT_NOT_DIRECTORY, index, no_blocks, "has parent %u, which is %s",
              inode.parent, parent.used ? "a file" : "a free inode");
    else if (inode.parent == index)
        blame(checker, RULE_OWN_PARENT, index, no_blocks, "is its own parent");
    else if (inode.is_directory && inode_is_beneath(checker->super, index, index))
        blame(checker, RULE_PARENT_CYCLE, index, no_blocks,
              "has parent %u, which lies beneath it, so the root cannot reach it", inode.parent);
}

static void check_inode(const struct checker *checker, unsigned index)
{
    const struct inode inode = inode_get(checker->super, index);
    const uint8_t *raw = checker->super->inodes[index];
    if (inode.used) {
        check_name(checker, index, inode);
        check_extent(checker, index, inode);
        check_parent(checker, index, inode);
    } else if (get_le64(raw) != 0) {
        blame(checker, RULE_DIRTY_FREE_INODE, index, no_blocks,
              "is free but holds %02x %02x %02x %02x %02x %02x %02x %02x", raw[0], raw[1], raw[2],
              raw[3], raw[4], raw[SIZE_AT], raw[START_AT], raw[PARENT_AT]);
    }
}

int cmput379_check_superblock(const struct superblock *super, uint64_t image_bytes,
                              struct report *report)
{
    const struct checker checker = {super, report};
    if (image_bytes != IMAGE_BYTES)
        report_add(
            report, &cmput379_rules[image_bytes < IMAGE_BYTES ? RULE_SHORT_IMAGE : RULE_LONG_IMAGE],
            (struct place){0}, "the image has %" PRIu64 " bytes, not %d", image_bytes, IMAGE_BYTES);
    check_free_list(&checker);
    for (unsigned index = 0; index < INODE_COUNT; index++)
        check_inode(&checker, index);
    return report->status;
}

int cmput379_check_free_blocks(const struct superblock *super, struct disk *disk,
                               struct report *report)
{
    const struct superblock claimed = blocks_claimed(super);
    for (unsigned block = 1, run = 0; block <= BLOCK_COUNT; block++) {
        uint8_t bytes[BLOCK_BYTES];
        const bool is_free = block < BLOCK_COUNT && !block_is_marked(super, block) &&
                             !block_is_marked(&claimed, block);
        const int status = is_free ? disk_read(disk, block_offset(block), bytes, sizeof bytes) : 0;
        if (status != 0)
            return status;
        if (is_free && !all_zero(bytes, sizeof bytes)) {
            run++;
        } else if (run > 0) {
            report_add(report, &cmput379_rules[RULE_STALE_DATA],
                       (struct place){.first_block = block - run, .block_count = run},
                       "free space holds data in %s", block_span(block - run, run).text);
            run = 0;
        }
    }
    return report->status;
}
