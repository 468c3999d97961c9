#include "ecs150/grading/rules.h"

#include "ecs150/format/fields.h"
#include "ecs150/grading/aspect.h"
#include "ecs150/grading/reference.h"

/* What is special about a call. Several of these may be true. */
enum circumstance {
    NOT_MOUNTED = 1 << 0,
    REFUSED = 1 << 1,  /* it should return -1 */
    HAS_FILE = 1 << 2, /* its name exists, or its descriptor is open */
    LONG_NAME = 1 << 3,
    EMPTY_FILE = 1 << 4,
    NO_BYTES = 1 << 5,
    SHORT_COUNT = 1 << 6,
    AT_END = 1 << 7,
    PAST_END = 1 << 8, /* offset plus count is more than the size */
    MID_BLOCK = 1 << 9,
    CROSSES_BLOCKS = 1 << 10,
    DISK_IS_FULL = 1 << 11
};

/* The first row is taken whose circumstances are all true, and whose aspects, unless they are 0,
 * include the one that differs. The last row of each function fits any call. */
static const struct row {
    enum function function;
    unsigned circumstances, aspects;
    const char *check;
} rows[] = {
    {CALL_MOUNT, 0, ON_SILENCE, "mount/quiet"},
    {CALL_MOUNT, 0, ON_DISK, "mount/keeps-disk"},
    {CALL_MOUNT, 0, 0, "mount/valid-disk"},
    {CALL_UMOUNT, 0, ON_SILENCE, "mount/quiet"},
    {CALL_UMOUNT, NOT_MOUNTED, 0, "mount/not-mounted"},
    {CALL_UMOUNT, REFUSED, 0, "mount/open-file"},
    {CALL_UMOUNT, 0, 0, "mount/unmounts"},

    {CALL_INFO, NOT_MOUNTED, 0, "info/not-mounted"},
    {CALL_INFO, 0, ON_LAYOUT, "info/layout"},
    {CALL_INFO, 0, ON_FREE_BLOCKS, "info/free-blocks"},
    {CALL_INFO, 0, ON_FREE_ENTRIES, "info/free-entries"},
    {CALL_INFO, 0, ON_WORDING, "info/wording"},
    {CALL_INFO, 0, 0, "info/has-effect"},
    {CALL_LS, NOT_MOUNTED, 0, "ls/not-mounted"},
    {CALL_LS, 0, ON_LISTED_NAMES, "ls/free-entries"},
    {CALL_LS, 0, ON_LISTED_ORDER, "ls/names"},
    {CALL_LS, 0, ON_LISTED_SIZES, "ls/sizes"},
    {CALL_LS, 0, ON_LISTED_BLOCKS, "ls/first-block"},
    {CALL_LS, 0, ON_WORDING, "ls/wording"},
    {CALL_LS, 0, 0, "ls/has-effect"},

    {CALL_CREATE, 0, ON_SILENCE, "create/quiet"},
    {CALL_CREATE, NOT_MOUNTED, 0, "create/not-mounted"},
    {CALL_CREATE, LONG_NAME, 0, "create/name-too-long"},
    {CALL_CREATE, HAS_FILE, 0, "create/exists"},
    {CALL_CREATE, REFUSED, 0, "create/directory-full"},
    {CALL_CREATE, 0, ON_ENTRIES, "create/first-free-entry"},
    {CALL_CREATE, 0, ON_DISK & ~ON_FILES, "create/empty-file"},
    {CALL_CREATE, 0, 0, "create/has-effect"},
    {CALL_DELETE, 0, ON_SILENCE, "delete/quiet"},
    {CALL_DELETE, NOT_MOUNTED, 0, "delete/not-mounted"},
    {CALL_DELETE, REFUSED | HAS_FILE, 0, "delete/open-file"},
    {CALL_DELETE, REFUSED, 0, "delete/missing"},
    {CALL_DELETE, EMPTY_FILE, ON_RETURNING | (ON_DISK & ~ON_FILES), "delete/empty-file"},
    {CALL_DELETE, 0, ON_DISK & ~ON_FILES, "delete/follows-chain"},
    {CALL_DELETE, 0, 0, "delete/has-effect"},

    {CALL_OPEN, 0, ON_SILENCE, "descriptors/quiet"},
    {CALL_OPEN, NOT_MOUNTED, 0, "descriptors/not-mounted"},
    {CALL_OPEN, REFUSED | HAS_FILE, 0, "descriptors/thirty-third"},
    {CALL_OPEN, REFUSED, 0, "descriptors/missing"},
    {CALL_OPEN, 0, 0, "descriptors/open"},
    {CALL_CLOSE, 0, ON_SILENCE, "descriptors/quiet"},
    {CALL_CLOSE, REFUSED, 0, "descriptors/closed"},
    {CALL_CLOSE, 0, 0, "descriptors/close"},
    {CALL_STAT, 0, ON_SILENCE, "descriptors/quiet"},
    {CALL_STAT, REFUSED, 0, "descriptors/closed"},
    {CALL_STAT, 0, 0, "descriptors/stat"},
    {CALL_LSEEK, 0, ON_SILENCE, "descriptors/quiet"},
    {CALL_LSEEK, REFUSED | HAS_FILE, 0, "descriptors/seek-past-end"},
    {CALL_LSEEK, REFUSED, 0, "descriptors/closed"},
    {CALL_LSEEK, AT_END, 0, "descriptors/seek-to-end"},
    {CALL_LSEEK, 0, 0, "descriptors/seek"},

    {CALL_READ, 0, ON_SILENCE, "read/quiet"},
    {CALL_READ, 0, ON_GUARDS, "read/inside-buffer"},
    {CALL_READ, 0, ON_DISK, "read/keeps-disk"},
    {CALL_READ, REFUSED, 0, "read/bad-descriptor"},
    {CALL_READ, NO_BYTES, 0, "read/zero-bytes"},
    {CALL_READ, AT_END, 0, "read/at-end"},
    {CALL_READ, PAST_END | MID_BLOCK, ON_RESULTS, "read/mid-block-past-end"},
    {CALL_READ, PAST_END, ON_RESULTS, "read/past-end"},
    {CALL_READ, CROSSES_BLOCKS | MID_BLOCK, 0, "read/across-blocks"},
    {CALL_READ, CROSSES_BLOCKS, 0, "read/follows-chain"},
    {CALL_READ, 0, 0, "read/has-effect"},

    {CALL_WRITE, 0, ON_SILENCE, "write/quiet"},
    {CALL_WRITE, REFUSED, 0, "write/bad-descriptor"},
    {CALL_WRITE, NO_BYTES, 0, "write/zero-bytes"},
    {CALL_WRITE, DISK_IS_FULL | EMPTY_FILE, 0, "full-disk/first-write"},
    {CALL_WRITE, SHORT_COUNT, ON_RESULTS | ON_RETURNING, "full-disk/short-count"},
    {CALL_WRITE, SHORT_COUNT, 0, "full-disk/keeps-what-fits"},
    {CALL_WRITE, DISK_IS_FULL | PAST_END, ON_RESULTS, "full-disk/rest-of-block"},
    {CALL_WRITE, DISK_IS_FULL, ON_RESULTS, "full-disk/overwrite"},
    {CALL_WRITE, PAST_END, ON_FREE_COUNT, "write/whole-blocks"},
    {CALL_WRITE, PAST_END, ON_CHAINS, "write/first-fit"},
    {CALL_WRITE, EMPTY_FILE | CROSSES_BLOCKS, 0, "write/several-blocks"},
    {CALL_WRITE, EMPTY_FILE, 0, "write/first-block"},
    {CALL_WRITE, AT_END | MID_BLOCK, 0, "write/append"},
    {CALL_WRITE, AT_END, 0, "write/append-at-boundary"},
    {CALL_WRITE, PAST_END, 0, "write/overwrite-past-end"},
    {CALL_WRITE, CROSSES_BLOCKS, 0, "write/overwrite-across-blocks"},
    {CALL_WRITE, 0, 0, "write/overwrite"},
};

static unsigned circumstances_of(const struct step *step)
{
    const size_t count = step->call.number;
    const size_t offset = step->call.function == CALL_LSEEK ? count : step->offset;
    return (!step->is_mounted ? NOT_MOUNTED : 0) | (step->result < 0 ? REFUSED : 0) |
           (step->has_file ? HAS_FILE : 0) |
           (strlen(step->call.name) >= NAME_BYTES ? LONG_NAME : 0) |
           (step->size == 0 ? EMPTY_FILE : 0) | (count == 0 ? NO_BYTES : 0) |
           ((size_t)step->result < count ? SHORT_COUNT : 0) | (offset == step->size ? AT_END : 0) |
           (offset + count > step->size ? PAST_END : 0) |
           (offset % BLOCK_BYTES != 0 ? MID_BLOCK : 0) |
           (offset % BLOCK_BYTES + count > BLOCK_BYTES ? CROSSES_BLOCKS : 0) |
           (step->free_blocks == 0 ? DISK_IS_FULL : 0);
}

static bool changes_disk(const struct step *step)
{
    const enum function function = step->call.function;
    return function == CALL_CREATE || function == CALL_DELETE || function == CALL_WRITE;
}

/* A shrunk script has no spare calls. So if a call only reports a wrong state, or only the disk is
 * wrong, the last call that changed something is the suspect. Returns the number of its step. */
static size_t find_suspect(const struct reference *reference, const struct trial *trial)
{
    const unsigned on_state = ON_DISK | ON_READS | ON_FREE_BLOCKS | ON_FREE_ENTRIES |
                              ON_LISTED_NAMES | ON_LISTED_SIZES | ON_LISTED_BLOCKS;
    const struct step *steps = reference->steps.items;
    const size_t wrong = trial->notes;
    const bool reports_state =
        wrong == 0 || (trial->mismatch.aspect & on_state) ||
        (steps[wrong - 1].call.function == CALL_STAT && steps[wrong - 1].result >= 0 &&
         trial->mismatch.aspect == ON_RESULTS);
    for (size_t i = wrong > 0 ? wrong : reference->steps.count; reports_state && i > 0; i--) {
        if (changes_disk(&steps[i - 1]))
            return i;
    }
    return wrong > 0 ? wrong : 1;
}

const struct check *rule_of_calls(const struct trial *trial)
{
    struct reference reference;
    struct step step = {.call.function = CALL_MOUNT};
    if (reference_run(&reference, &trial->scenario, trial->scenario.lines.count) == 0 &&
        reference.steps.count > 0)
        step = reference.steps.items[find_suspect(&reference, trial) - 1];
    reference_free(&reference);
    const unsigned circumstances = circumstances_of(&step);
    const struct row *row = rows;
    while (row->function != step.call.function || (row->circumstances & ~circumstances) ||
           (row->aspects != 0 && !(row->aspects & trial->mismatch.aspect)))
        row++;
    return check_named(trial->scenario.course, row->check);
}
