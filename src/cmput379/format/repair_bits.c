/* Stage 1 of a repair: finds single flipped bits in the inodes that explain the damage.
 *
 * The cost of a superblock estimates how many bits the later stages would have to change. Each
 * block of data that no file owns adds a little more. This stage flips the bit that lowers the cost
 * most, and repeats while a flip saves more than the cost of one bit. So if the free-space list and
 * an inode are equally likely to be wrong, the inode is not changed. */
#include <stdio.h>

#include "cmput379/format/check.h"
#include "cmput379/format/repair.h"
#include "lib/base/escape.h"

enum {
    COST_OF_A_BIT = 4,
    COST_OF_UNOWNED_DATA = 1,
    COST_OF_A_SHARED_BLOCK = 2 * COST_OF_A_BIT,
    COST_OF_A_BAD_INODE = 3 * COST_OF_A_BIT,
    /* With more findings than this, the superblock was overwritten, so flips explain nothing. */
    MAX_FINDINGS = 100
};

/* Masks for the fields of an inode that is read as one number with get_le64. */
#define FIELD_BITS(at, bits) ((uint64_t)(bits) << 8 * (at))
#define USED_BIT FIELD_BITS(SIZE_AT, FLAG_BIT)
#define TYPE_BIT FIELD_BITS(PARENT_AT, FLAG_BIT)
#define EXTENT_BITS (FIELD_BITS(SIZE_AT, VALUE_MASK) | FIELD_BITS(START_AT, 0xFF))
#define PARENT_BITS FIELD_BITS(PARENT_AT, VALUE_MASK)

struct flip {
    unsigned index;
    uint64_t bit;      /* a mask with one bit set, or 0 for no flip */
    unsigned cost;     /* of the superblock after the flip */
    unsigned disorder; /* breaks ties */
};

struct search {
    struct repair *repair;
    struct report report;
    bool decided[INODE_COUNT]; /* the search does not change these inodes again */
};

static enum cmput379_rule rule_of(const struct finding *finding)
{
    return (enum cmput379_rule)(finding->rule - cmput379_rules);
}

/* Returns the cost of the superblock, and leaves its findings in `search->report`. */
static unsigned measure_cost(struct search *search)
{
    const struct repair *repair = search->repair;
    search->report.findings.count = 0;
    cmput379_check_superblock(&repair->super, IMAGE_BYTES, &search->report);
    unsigned cost = 0;
    for (size_t i = 0; i < search->report.findings.count; i++) {
        const struct finding *finding = &search->report.findings.items[i];
        if (rule_of(finding) == RULE_SHARED_BLOCK)
            cost += COST_OF_A_SHARED_BLOCK * finding->place.block_count;
        else if (rule_of(finding) == RULE_BLOCK_MARKED_FREE || rule_of(finding) == RULE_LOST_BLOCKS)
            cost += COST_OF_A_BIT * finding->place.block_count;
        else if (finding->rule->severity != SEVERITY_NOTE)
            cost += COST_OF_A_BAD_INODE;
    }
    const struct superblock claimed = blocks_owned_by_files(&repair->super);
    for (unsigned block = 1; block < BLOCK_COUNT; block++)
        cost +=
            repair->has_data[block] && !block_is_marked(&claimed, block) ? COST_OF_UNOWNED_DATA : 0;
    return cost;
}

/* The C command takes the lowest free inode and the lowest free blocks. So files are usually in the
 * order of their inodes, and a directory usually comes before its entries. Returns the number of
 * inodes that break this order. */
static unsigned measure_disorder(const struct superblock *super)
{
    unsigned disorder = 0;
    unsigned last_start = 0;
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct inode inode = inode_get(super, index);
        disorder += inode.used && inode.parent != ROOT_INODE && inode.parent > index;
        if (is_file(inode)) {
            disorder += inode.start < last_start;
            last_start = inode.start;
        }
    }
    return disorder;
}

/* Adds the size and start bits of each file that overlaps these blocks, or ends just before them.
 */
static void add_candidates_near(const struct superblock *super, struct place place,
                                uint64_t candidates[INODE_COUNT])
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct extent blocks = inode_extent(inode_get(super, index));
        if (blocks.end >= place.first_block && blocks.first < place.first_block + place.block_count)
            candidates[index] |= EXTENT_BITS;
    }
}

/* Adds to `candidates` the bits that could have caused this finding. */
static void add_candidates(const struct superblock *super, const struct finding *finding,
                           uint64_t candidates[INODE_COUNT])
{
    const unsigned index = finding->place.entry;
    const unsigned parent = inode_get(super, index).parent;
    switch (rule_of(finding)) {
    case RULE_SHARED_BLOCK:
    case RULE_LOST_BLOCKS:
        add_candidates_near(super, finding->place, candidates);
        break;
    case RULE_BLOCK_MARKED_FREE:
    case RULE_START_BLOCK:
    case RULE_PAST_LAST_BLOCK:
    case RULE_DIRECTORY_WITH_BLOCKS:
    case RULE_EMPTY_FILE:
        candidates[index] |= EXTENT_BITS | TYPE_BIT;
        break;
    case RULE_DIRTY_FREE_INODE:
        candidates[index] |= USED_BIT;
        break;
    case RULE_PARENT_NOT_DIRECTORY:
        /* If several inodes have this parent, then the damage is in the parent. */
        candidates[index] |= inode_count_children(super, parent) == 1 ? PARENT_BITS : 0;
        break;
    case RULE_PARENT_126:
    case RULE_OWN_PARENT:
    case RULE_PARENT_CYCLE:
        candidates[index] |= PARENT_BITS;
        break;
    default:
        break;
    }
}

static void toggle(struct superblock *super, struct flip flip)
{
    put_le64(super->inodes[flip.index], get_le64(super->inodes[flip.index]) ^ flip.bit);
}

static bool is_better(struct flip one, struct flip other)
{
    return other.bit == 0 || one.cost < other.cost ||
           (one.cost == other.cost && one.disorder < other.disorder);
}

/* Returns true if the flip that was just made in this inode could be the right one. A wrong flip
 * can also remove findings, for example by moving a file into free space or by dropping its data.
 * The right flip puts the file on blocks that are marked in use and that no other file has. */
static bool is_plausible(const struct repair *repair, unsigned index, struct inode was)
{
    const struct inode now = inode_get(&repair->super, index);
    const struct extent own = inode_extent(now);
    if (now.parent != was.parent)
        return true;
    if (now.is_directory)
        return now.size == 0 && now.start == 0;
    for (unsigned other = 0; other < INODE_COUNT; other++) {
        if (other != index && extents_overlap(own, inode_extent(inode_get(&repair->super, other))))
            return false;
    }
    unsigned marked = 0;
    for (unsigned block = own.first; block < own.end; block++)
        marked += block_is_marked(&repair->super, block);
    if (own.end - own.first != now.size || marked * 2 <= now.size)
        return false;

    /* A file that went past the last block was certainly wrong. Any other file must not lose blocks
     * that hold data. */
    if (was.start + was.size > BLOCK_COUNT)
        return true;
    const struct superblock claimed = blocks_owned_by_files(&repair->super);
    for (unsigned block = own.end; now.start == was.start && block < inode_extent(was).end;
         block++) {
        if (repair->has_data[block] && !block_is_marked(&claimed, block))
            return false;
    }
    return true;
}

/* Finds the two best flips among the bits that could have caused the findings. */
static void rank_flips(struct search *search, struct flip *best, struct flip *second)
{
    struct superblock *super = &search->repair->super;
    uint64_t candidates[INODE_COUNT] = {0};
    for (size_t i = 0; i < search->report.findings.count; i++)
        add_candidates(super, &search->report.findings.items[i], candidates);

    *best = *second = (struct flip){0};
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        /* An inode with no name and no size is a damaged free inode. Stage 2 clears it. */
        if (search->decided[index] ||
            (all_zero(super->inodes[index], NAME_BYTES) && inode_get(super, index).size == 0))
            continue;
        const struct inode was = inode_get(super, index);
        for (uint64_t rest = candidates[index]; rest != 0; rest &= rest - 1) {
            struct flip flip = {.index = index, .bit = rest & ~(rest - 1)};
            toggle(super, flip);
            const bool plausible = is_plausible(search->repair, index, was);
            flip.cost = plausible ? measure_cost(search) : 0;
            flip.disorder = plausible ? measure_disorder(super) : 0;
            toggle(super, flip);
            if (!plausible)
                continue;
            if (is_better(flip, *best)) {
                *second = *best;
                *best = flip;
            } else if (is_better(flip, *second)) {
                *second = flip;
            }
        }
    }
}

static struct inode inode_after(struct superblock *super, struct flip flip)
{
    toggle(super, flip);
    const struct inode inode = inode_get(super, flip.index);
    toggle(super, flip);
    return inode;
}

struct flip_text {
    char text[64];
};

/* Flips the bit. Returns a phrase that says what changed in the inode. */
static struct flip_text apply_flip(struct superblock *super, struct flip flip)
{
    const struct inode was = inode_get(super, flip.index);
    toggle(super, flip);
    const struct inode now = inode_get(super, flip.index);
    struct flip_text phrase;
    if (now.used != was.used)
        phrase = (struct flip_text){FLIPPED_IN_USE};
    else if (now.is_directory && !was.is_directory)
        phrase = (struct flip_text){FLIPPED_TO_DIRECTORY};
    else if (!now.is_directory && was.is_directory)
        phrase = (struct flip_text){FLIPPED_TO_FILE};
    else if (now.size != was.size)
        snprintf(phrase.text, sizeof phrase.text, FLIPPED_SIZE, was.size, now.size);
    else if (now.start != was.start)
        snprintf(phrase.text, sizeof phrase.text, FLIPPED_START, was.start, now.start);
    else
        snprintf(phrase.text, sizeof phrase.text, FLIPPED_PARENT, was.parent, now.parent);
    return phrase;
}

/* Two files overlap, and a flip in either one would fix that. The wrong choice would give both
 * files the wrong data. So neither file is changed, and each gets a second version: a new file with
 * the blocks that its flip would give it. Returns false if there is no room for the new files. */
static bool keep_both_versions(struct search *search, const struct flip flips[2])
{
    struct repair *repair = search->repair;
    const struct superblock before = repair->super;
    const struct inode moved[2] = {inode_after(&repair->super, flips[0]),
                                   inode_after(&repair->super, flips[1])};
    if ((unsigned)moved[0].size + moved[1].size > blocks_count_free(&before))
        return false;
    unsigned new_files[2];
    for (size_t i = 0; i < 2; i++) {
        const struct extent blocks = inode_extent(moved[i]);
        new_files[i] = blocks.first < blocks.end
                           ? repair_add_file(repair, inode_name(&before, flips[i].index).text,
                                             moved[i].parent, blocks)
                           : NO_INODE;
        if (new_files[i] == NO_INODE) {
            repair->super = before;
            return false;
        }
    }
    for (size_t i = 0; i < 2; i++) {
        search->decided[flips[i].index] = search->decided[new_files[i]] = true;
        repair_report(repair, flips[i].index, CHANGE_BOTH_VERSIONS_KEPT,
                      escaped(inode_name(&repair->super, new_files[i]).text).text);
    }
    return true;
}

/* Returns true if this flip is the only possible repair: it leaves no damage, and the free-space
 * list confirms the new value. These flips are never certain:
 *
 *   - the parent or the type, because the free-space list cannot confirm them;
 *   - the in-use flag, because the user may have deleted the file;
 *   - the size of a file that ends within the disk, because the next file may be the damaged one.
 */
static bool is_certain(struct search *search, struct flip flip)
{
    struct superblock *super = &search->repair->super;
    const struct inode was = inode_get(super, flip.index);
    const bool changes_size = inode_after(super, flip).size != was.size;
    if (!(flip.bit & EXTENT_BITS) ||
        (changes_size && is_file(was) && was.start + was.size <= BLOCK_COUNT))
        return false;
    toggle(super, flip);
    measure_cost(search);
    toggle(super, flip);
    return report_count(&search->report, SEVERITY_LEAK) == 0;
}

/* Applies the best flip, and reports how certain it is. `second` is the next best flip. */
static void apply_best_flip(struct search *search, struct flip best, struct flip second)
{
    struct repair *repair = search->repair;
    const struct inode one = inode_get(&repair->super, best.index);
    const struct inode other = inode_get(&repair->super, second.index);
    const bool tied = second.bit != 0 && second.cost == best.cost;
    const bool either_file_fits = tied && second.index != best.index && (best.bit & EXTENT_BITS) &&
                                  (second.bit & EXTENT_BITS) &&
                                  extents_overlap(inode_extent(one), inode_extent(other));
    const bool same_blocks = one.start == other.start && one.size == other.size;
    const bool same_cycle =
        (best.bit & PARENT_BITS) && inode_is_inside(&repair->super, best.index, second.index);

    if (either_file_fits && !same_blocks &&
        keep_both_versions(search, (struct flip[]){best, second}))
        return;
    const bool certain = !tied && is_certain(search, best);
    const struct flip_text phrase = apply_flip(&repair->super, best);
    const struct escaped other_name = escaped(inode_name(&repair->super, second.index).text);
    if (either_file_fits && same_blocks)
        repair_report(repair, best.index, CHANGE_FLIP_MAY_SWAP_NAMES, phrase.text, second.index,
                      other_name.text);
    else if (either_file_fits)
        repair_report(repair, best.index, CHANGE_FLIP_MAY_SWAP_BLOCKS, phrase.text, second.index,
                      other_name.text);
    else if (tied && (second.index == best.index || same_cycle))
        repair_report(repair, best.index, CHANGE_FLIP_TIED, phrase.text);
    else if (certain)
        repair_report(repair, best.index, CHANGE_FLIP_CERTAIN, phrase.text);
    else
        repair_report(repair, best.index, CHANGE_FLIP_LIKELY, phrase.text);
}

/* For a flip that saves exactly the cost of one bit. A bit of the free-space list is equally likely
 * to be wrong, so the inode is not changed. */
static void skip_flip(struct search *search, struct flip flip)
{
    struct repair *repair = search->repair;
    const unsigned size = inode_get(&repair->super, flip.index).size;
    const unsigned other_size = inode_after(&repair->super, flip).size;
    if (other_size != size)
        repair_report(repair, flip.index, CHANGE_SIZE_KEPT, size, other_size);
    search->decided[flip.index] = true;
}

int repair_flipped_bits(struct repair *repair)
{
    struct search search = {.repair = repair, .report = {.count_only = true}};
    for (;;) {
        const unsigned cost = measure_cost(&search);
        if (report_count(&search.report, SEVERITY_LEAK) > MAX_FINDINGS)
            break;
        struct flip best;
        struct flip second;
        rank_flips(&search, &best, &second);
        if (search.report.status != 0 || best.bit == 0 || best.cost + COST_OF_A_BIT > cost)
            break;
        if (best.cost + COST_OF_A_BIT < cost)
            apply_best_flip(&search, best, second);
        else
            skip_flip(&search, best);
    }
    const int status = search.report.status;
    report_free(&search.report);
    return status;
}
