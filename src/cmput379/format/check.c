/* The handout's six consistency checks, in the handout's order, and then the rules that fslab adds.
 * A check does not stop at a problem: it adds a finding to the report and goes on. edition.c then
 * chooses the error code that M prints. Start at cmput379_check_superblock, near the end. */
#include "cmput379/format/check.h"

#include <inttypes.h>
#include <stdio.h>

#include "lib/base/escape.h"

struct checker {
    const struct superblock *super;
    struct report *report;
};

static const struct extent no_blocks = {0, 0};

/* Adds a finding about one inode. Its text is "inode 3 `name` ", followed by `format`. */
PRINTF_LIKE(5, 6)
static void report_inode(const struct checker *checker, enum cmput379_rule rule, unsigned index,
                         struct extent blocks, const char *format, ...)
{
    struct place place = {.has_entry = true,
                          .entry = index,
                          .first_block = blocks.first,
                          .block_count = blocks.end - blocks.first};
    if (checker->report->count_only) {
        report_add(checker->report, &cmput379_rules[rule], place, "%s", format);
        return;
    }
    char problem[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);

    const struct inode_path path = inode_path(checker->super, index);
    const bool named = checker->super->inodes[index][0] != 0;
    place.path = named && inode_get(checker->super, index).used ? path.text : NULL;
    report_add(checker->report, &cmput379_rules[rule], place, "inode %u `%s` %s", index,
               escaped(inode_name(checker->super, index).text).text, problem);
}

static struct span span_of(struct extent blocks)
{
    return block_span(blocks.first, blocks.end - blocks.first);
}

/* Reports the blocks of a file that are marked free. */
static void check_marks(const struct checker *checker, unsigned index, struct extent owned)
{
    for (unsigned block = owned.first; block < owned.end; block++) {
        struct extent run = {block, block};
        while (run.end < owned.end && !block_is_marked(checker->super, run.end))
            run.end++;
        if (run.end > run.first)
            report_inode(checker, RULE_BLOCK_MARKED_FREE, index, run,
                         "holds %s, marked free in the free-space list", span_of(run).text);
        block = run.end;
    }
}

/* Records the file as the owner of its blocks. Reports each block that already has an owner. */
static void claim_blocks(const struct checker *checker, unsigned index, struct extent owned,
                         uint8_t owners[BLOCK_COUNT])
{
    for (unsigned block = owned.first; block < owned.end;) {
        const unsigned owner = owners[block];
        if (owner == NO_INODE) {
            owners[block++] = (uint8_t)index;
            continue;
        }
        struct extent run = {block, block};
        while (run.end < owned.end && owners[run.end] == owner)
            run.end++;
        report_inode(checker, RULE_SHARED_BLOCK, index, run, "shares %s with inode %u `%s`",
                     span_of(run).text, owner,
                     escaped(inode_name(checker->super, owner).text).text);
        block = run.end;
    }
}

/* Reports the blocks that are marked in use but have no owner. */
static void check_lost_blocks(const struct checker *checker, const uint8_t owners[BLOCK_COUNT])
{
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

/* Check 1: a block that is marked free belongs to no file. Any other belongs to exactly one. */
static void check_free_list(const struct checker *checker)
{
    uint8_t owners[BLOCK_COUNT];
    memset(owners, NO_INODE, sizeof owners);
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct extent owned = inode_extent(inode_get(checker->super, index));
        check_marks(checker, index, owned);
        claim_blocks(checker, index, owned, owners);
    }
    check_lost_blocks(checker, owners);
}

/* Check 2: no two entries of a directory have the same name. */
static void check_unique_name(const struct checker *checker, unsigned index, struct inode inode)
{
    const unsigned first =
        inode_find(checker->super, inode.parent, inode_name(checker->super, index));
    if (first != index)
        report_inode(checker, RULE_DUPLICATE_NAME, index, no_blocks,
                     "has the same name and directory as inode %u", first);
}

/* Check 3: a free inode is all zeros, and an inode in use has a name. */
static void check_inode_state(const struct checker *checker, unsigned index, struct inode inode)
{
    const uint8_t *raw = checker->super->inodes[index];
    if (!inode.used && get_le64(raw) != 0)
        report_inode(checker, RULE_DIRTY_FREE_INODE, index, no_blocks,
                     "is free but holds %02x %02x %02x %02x %02x %02x %02x %02x", raw[0], raw[1],
                     raw[2], raw[3], raw[4], raw[SIZE_AT], raw[START_AT], raw[PARENT_AT]);
    if (inode.used && all_zero(raw, NAME_BYTES))
        report_inode(checker, RULE_UNNAMED_INODE, index, no_blocks, "is in use but has no name");
}

/* Check 4: a file starts at a block from 1 to 127. Its last block must be on the disk too. */
static void check_start_block(const struct checker *checker, unsigned index, struct inode file)
{
    if (file.start < 1 || file.start > LAST_BLOCK)
        report_inode(checker, RULE_START_BLOCK, index, inode_extent(file), "starts at block %u",
                     file.start);
    else if (file.start + file.size > BLOCK_COUNT)
        report_inode(checker, RULE_PAST_LAST_BLOCK, index, inode_extent(file),
                     "starts at block %u with size %u, so it would end at block %d", file.start,
                     file.size, file.start + file.size - 1);
}

/* Check 5: a directory's size and start block are zero. */
static void check_directory(const struct checker *checker, unsigned index, struct inode directory)
{
    if (directory.size != 0 || directory.start != 0)
        report_inode(checker, RULE_DIRECTORY_WITH_BLOCKS, index, no_blocks,
                     "is a directory with size %u and start block %u", directory.size,
                     directory.start);
}

/* Check 6: the parent is the root, or a directory that is in use. It is never 126. */
static void check_parent(const struct checker *checker, unsigned index, struct inode inode)
{
    if (inode.parent == ROOT_INODE)
        return;
    if (inode.parent == NO_INODE) {
        report_inode(checker, RULE_PARENT_126, index, no_blocks, "has parent 126");
        return;
    }
    const struct inode parent = inode_get(checker->super, inode.parent);
    if (!is_directory(parent))
        report_inode(checker, RULE_PARENT_NOT_DIRECTORY, index, no_blocks,
                     "has parent %u, which is %s", inode.parent,
                     parent.used ? "a file" : "a free inode");
}

/* The next four functions test rules that are not among the handout's six checks. */

static void check_whole_image(const struct checker *checker, uint64_t image_bytes)
{
    if (image_bytes != IMAGE_BYTES)
        report_add(checker->report,
                   &cmput379_rules[image_bytes < IMAGE_BYTES ? RULE_SHORT_IMAGE : RULE_LONG_IMAGE],
                   (struct place){0}, "the image has %" PRIu64 " bytes, not %d", image_bytes,
                   IMAGE_BYTES);
    if (!block_is_marked(checker->super, 0))
        report_add(checker->report, &cmput379_rules[RULE_SUPERBLOCK_MARKED_FREE],
                   (struct place){.block_count = 1}, "block 0 is marked free");
}

static void check_name_bytes(const struct checker *checker, unsigned index)
{
    const uint8_t *raw = checker->super->inodes[index];
    const struct name name = name_from(raw);
    const bool has_bytes_after_nul = memcmp(raw, name.text, NAME_BYTES) != 0;
    if (name.text[0] == '\0' && has_bytes_after_nul)
        report_inode(checker, RULE_NAME_STARTS_WITH_NUL, index, no_blocks,
                     "has a name that starts with a zero byte: %s",
                     escaped_bytes(raw, NAME_BYTES).text);
    else if (name_is_reserved(name))
        report_inode(checker, RULE_BAD_NAME, index, no_blocks,
                     "has a reserved name, so no command can use it");
    else if (has_bytes_after_nul)
        report_inode(checker, RULE_NAME_PADDING, index, no_blocks,
                     "has bytes after its name's NUL: %s", escaped_bytes(raw, NAME_BYTES).text);
}

static void check_not_empty(const struct checker *checker, unsigned index, struct inode file)
{
    if (file.size == 0)
        report_inode(checker, RULE_EMPTY_FILE, index, no_blocks, "is a file of size 0");
}

static void check_no_cycle(const struct checker *checker, unsigned index, struct inode directory)
{
    if (directory.parent == index)
        report_inode(checker, RULE_OWN_PARENT, index, no_blocks, "is its own parent");
    else if (inode_is_inside(checker->super, index, index))
        report_inode(checker, RULE_PARENT_CYCLE, index, no_blocks,
                     "has parent %u, which is inside it, so no path leads to it from the root",
                     directory.parent);
}

static void check_inode(const struct checker *checker, unsigned index)
{
    const struct inode inode = inode_get(checker->super, index);
    check_inode_state(checker, index, inode); /* check 3 */
    if (!inode.used)
        return;
    check_name_bytes(checker, index);
    check_unique_name(checker, index, inode); /* check 2 */
    if (inode.is_directory) {
        check_directory(checker, index, inode); /* check 5 */
        check_no_cycle(checker, index, inode);
    } else {
        check_start_block(checker, index, inode); /* check 4 */
        check_not_empty(checker, index, inode);
    }
    check_parent(checker, index, inode); /* check 6 */
}

int cmput379_check_superblock(const struct superblock *super, uint64_t image_bytes,
                              struct report *report)
{
    const struct checker checker = {super, report};
    check_whole_image(&checker, image_bytes);
    check_free_list(&checker); /* check 1 */
    for (unsigned index = 0; index < INODE_COUNT; index++)
        check_inode(&checker, index); /* checks 2 to 6 */
    return report->status;
}

int cmput379_check_free_blocks(const struct superblock *super, struct disk *disk,
                               struct report *report)
{
    const struct superblock claimed = blocks_owned_by_files(super);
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
                       "free space is not all zeros in %s", block_span(block - run, run).text);
            run = 0;
        }
    }
    return report->status;
}
