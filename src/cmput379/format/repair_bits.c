/* Stage 1 of a repair: looks for single bits in the inodes whose flipping explains the findings.
 *
 * A superblock's cost is what the checker finds in it, counted in the bits that the later stages
 * would have to change, plus a little for each block of data that no file owns. The flip that
 * lowers the cost most is made, for as long as one saves more than the bit that it costs. So when
 * the free-space list and an inode are equally likely to be wrong, the inode stays. */
#include "cmput379/format/check.h"
#include "cmput379/format/repair.h"
#include "lib/base/escape.h"

enum {
    COST_OF_A_BIT = 4,
    COST_OF_UNOWNED_DATA = 1,
    COST_OF_A_SHARED_BLOCK = 2 * COST_OF_A_BIT,
    COST_OF_A_BAD_INODE = 3 * COST_OF_A_BIT,
    /* More findings than this come from overwriting, not from flips, and guesses would only harm.
     */
    MOST_FINDINGS = 100
};

/* An inode's bits, as get_le64 gives them. */
#define FIELD_BITS(at, bits) ((uint64_t)(bits) << 8 * (at))
#define USED_BIT FIELD_BITS(SIZE_AT, FLAG)
#define TYPE_BIT FIELD_BITS(PARENT_AT, FLAG)
#define EXTENT_BITS (FIELD_BITS(SIZE_AT, VALUE_MASK) | FIELD_BITS(START_AT, 0xFF))
#define PARENT_BITS FIELD_BITS(PARENT_AT, VALUE_MASK)

struct flip {
    unsigned index;
    uint64_t bit; /* 0: there is no such flip */
    unsigned cost;
    unsigned oddness; /* breaks ties */
};

struct search {
    struct repair *repair;
    struct report report;
    bool settled[INODE_COUNT];
};

static enum cmput379_rule rule_of(const struct finding *finding)
{
    return (enum cmput379_rule)(finding->rule - cmput379_rules);
}

/* Leaves the findings in the search's report. */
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
    const struct superblock claimed = blocks_claimed(&repair->super);
    for (unsigned block = 1; block < BLOCK_COUNT; block++)
        cost +=
            repair->has_data[block] && !block_is_marked(&claimed, block) ? COST_OF_UNOWNED_DATA : 0;
    return cost;
}

/* C takes the lowest inode and the lowest blocks, so files tend to lie in the order of their
 * inodes, and directories to come before their children. This counts the exceptions. */
static unsigned measure_oddness(const struct superblock *super)
{
    unsigned oddness = 0;
    unsigned last_start = 0;
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct inode inode = inode_get(super, index);
        oddness += inode.used && inode.parent != ROOT_INODE && inode.parent > index;
        if (is_file(inode)) {
            oddness += inode.start < last_start;
            last_start = inode.start;
        }
    }
    return oddness;
}

static void suspect_files_at(const struct superblock *super, struct place place,
                             uint64_t doubted[INODE_COUNT])
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct extent blocks = inode_extent(inode_get(super, index));
        if (blocks.end >= place.first_block && blocks.first < place.first_block + place.block_count)
            doubted[index] |= EXTENT_BITS;
    }
}

/* Adds the bits that could have caused a finding. */
static void doubt(const struct superblock *super, const struct finding *finding,
                  uint64_t doubted[INODE_COUNT])
{
    const unsigned index = finding->place.entry;
    const unsigned parent = inode_get(super, index).parent;
    switch (rule_of(finding)) {
    case RULE_SHARED_BLOCK:
    case RULE_LOST_BLOCKS:
        suspect_files_at(super, finding->place, doubted);
        break;
    case RULE_BLOCK_MARKED_FREE:
    case RULE_START_BLOCK:
    case RULE_PAST_LAST_BLOCK:
    case RULE_DIRECTORY_WITH_BLOCKS:
    case RULE_EMPTY_FILE:
        doubted[index] |= EXTENT_BITS | TYPE_BIT;
        break;
    case RULE_DIRTY_FREE_INODE:
        doubted[index] |= USED_BIT;
        break;
    case RULE_PARENT_NOT_DIRECTORY:
        /* When several agree on a parent, it is the parent that is wrong. */
        doubted[index] |= inode_count_children(super, parent) == 1 ? PARENT_BITS : 0;
        break;
    case RULE_PARENT_126:
    case RULE_OWN_PARENT:
    case RULE_PARENT_CYCLE:
        doubted[index] |= PARENT_BITS;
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
           (one.cost == other.cost && one.oddness < other.oddness);
}

/* Findings also go away when a file is pushed off the disk or into free space, or sheds data. Such
 * a flip explains nothing: the right one leaves the inode on blocks that were waiting for it. */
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

    /* A size that ran off the disk was certainly wrong; any other is vouched for by its data. */
    if (was.start + was.size > BLOCK_COUNT)
        return true;
    const struct superblock claimed = blocks_claimed(&repair->super);
    for (unsigned block = own.end; now.start == was.start && block < inode_extent(was).end;
         block++) {
        if (repair->has_data[block] && !block_is_marked(&claimed, block))
            return false;
    }
    return true;
}

/* Finds the two best flips among the bits that the findings put in doubt. */
static void rank_flips(struct search *search, struct flip *best, struct flip *second)
{
    struct superblock *super = &search->repair->super;
    uint64_t doubted[INODE_COUNT] = {0};
    for (size_t i = 0; i < search->report.findings.count; i++)
        doubt(super, &search->report.findings.items[i], doubted);

    *best = *second = (struct flip){0};
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        /* One without a name is a free inode with stray bits; the next stage clears it. */
        if (search->settled[index] ||
            (all_zero(super->inodes[index], NAME_BYTES) && inode_get(super, index).size == 0))
            continue;
        const struct inode was = inode_get(super, index);
        for (uint64_t rest = doubted[index]; rest != 0; rest &= rest - 1) {
            struct flip flip = {.index = index, .bit = rest & ~(rest - 1)};
            toggle(super, flip);
            const bool plausible = is_plausible(search->repair, index, was);
            flip.cost = plausible ? measure_cost(search) : 0;
            flip.oddness = plausible ? measure_oddness(super) : 0;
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

static void make_flip(struct repair *repair, struct flip flip, const struct rule *kind,
                      const char *remark)
{
    const struct inode was = inode_get(&repair->super, flip.index);
    toggle(&repair->super, flip);
    const struct inode now = inode_get(&repair->super, flip.index);
    if (now.used != was.used)
        repair_tell(repair, kind, flip.index, "in use again, %s", remark);
    else if (now.is_directory != was.is_directory)
        repair_tell(repair, kind, flip.index, "a %s again, %s",
                    now.is_directory ? "directory" : "file", remark);
    else if (now.size != was.size)
        repair_tell(repair, kind, flip.index, "size %u, was %u, %s", now.size, was.size, remark);
    else if (now.start != was.start)
        repair_tell(repair, kind, flip.index, "start block %u, was %u, %s", now.start, was.start,
                    remark);
    else
        repair_tell(repair, kind, flip.index, "parent %u, was %u, %s", now.parent, was.parent,
                    remark);
}

/* Two files overlap, and moving either would fit. Picking the wrong one would cut both contents
 * in the wrong place. So both stay, and each gets a twin with the blocks that it might have had. */
static bool keep_both_readings(struct search *search, const struct flip flips[2])
{
    struct repair *repair = search->repair;
    const struct superblock before = repair->super;
    const struct inode moved[2] = {inode_after(&repair->super, flips[0]),
                                   inode_after(&repair->super, flips[1])};
    if ((unsigned)moved[0].size + moved[1].size > blocks_count_free(&before))
        return false;
    unsigned twins[2];
    for (size_t i = 0; i < 2; i++) {
        const struct extent blocks = inode_extent(moved[i]);
        twins[i] = blocks.first < blocks.end
                       ? repair_add_file(repair, inode_name(&before, flips[i].index).text,
                                         moved[i].parent, blocks)
                       : NO_INODE;
        if (twins[i] == NO_INODE) {
            repair->super = before;
            return false;
        }
    }
    for (size_t i = 0; i < 2; i++) {
        search->settled[flips[i].index] = search->settled[twins[i]] = true;
        repair_tell(repair, &repair_guessed, flips[i].index,
                    "two repairs fit equally, so both are kept: its true content is either its own "
                    "or that of the new file `%s`",
                    escaped(inode_name(&repair->super, twins[i]).text).text);
    }
    return true;
}

/* Whether the evidence allows no other repair: the flip leaves no damage at all, and the free-space
 * list confirms the value that it gives. The list says nothing about a parent, which also shares
 * its byte with the type. An inode that is not in use may have been deleted on purpose. And unless
 * it runs off the disk, a size may only seem wrong because of damage to the next file. */
static bool is_forced(struct search *search, struct flip flip)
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

static void act_on(struct search *search, struct flip best, struct flip second)
{
    struct repair *repair = search->repair;
    const struct inode one = inode_get(&repair->super, best.index);
    const struct inode other = inode_get(&repair->super, second.index);
    const bool tied = second.bit != 0 && second.cost == best.cost;
    const bool rival_files = tied && second.index != best.index && (best.bit & EXTENT_BITS) &&
                             (second.bit & EXTENT_BITS) &&
                             extents_overlap(inode_extent(one), inode_extent(other));
    const bool mere_swap = one.start == other.start && one.size == other.size;
    const bool one_cycle =
        (best.bit & PARENT_BITS) && inode_is_beneath(&repair->super, best.index, second.index);

    if (rival_files && !mere_swap && keep_both_readings(search, (struct flip[]){best, second}))
        return;
    if (rival_files) {
        struct output remark = {0};
        output_format(&remark, "though changing inode %u `%s` fits equally: %s", second.index,
                      escaped(inode_name(&repair->super, second.index).text).text,
                      mere_swap ? "both contents survive, but their names may be swapped"
                                : "every block survives, but the two may have exchanged some");
        make_flip(repair, best, &repair_guessed, output_string(&remark));
        output_close(&remark);
    } else if (tied && (second.index == best.index || one_cycle)) {
        make_flip(repair, best, &repair_guessed, "though another flipped bit fits equally");
    } else if (!tied && is_forced(search, best)) {
        make_flip(repair, best, &repair_changed, "as one flipped bit explains the damage");
    } else {
        make_flip(repair, best, &repair_guessed, "as one flipped bit would explain the damage");
    }
}

/* The flip saves exactly what it costs: one bit of the free-space list could be wrong instead. */
static void leave_in_doubt(struct search *search, struct flip flip)
{
    struct repair *repair = search->repair;
    const unsigned size = inode_get(&repair->super, flip.index).size;
    const unsigned other_size = inode_after(&repair->super, flip).size;
    if (other_size != size)
        repair_tell(repair, &repair_guessed, flip.index, "size stays %u, though %u fits equally",
                    size, other_size);
    search->settled[flip.index] = true;
}

int repair_flipped_bits(struct repair *repair)
{
    struct search search = {.repair = repair, .report = {.terse = true}};
    for (;;) {
        const unsigned cost = measure_cost(&search);
        if (report_count(&search.report, SEVERITY_LEAK) > MOST_FINDINGS)
            break;
        struct flip best;
        struct flip second;
        rank_flips(&search, &best, &second);
        if (search.report.status != 0 || best.bit == 0 || best.cost + COST_OF_A_BIT > cost)
            break;
        if (best.cost + COST_OF_A_BIT < cost)
            act_on(&search, best, second);
        else
            leave_in_doubt(&search, best);
    }
    const int status = search.report.status;
    report_free(&search.report);
    return status;
}
