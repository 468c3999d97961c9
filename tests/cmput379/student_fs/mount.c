/* M, and its six consistency checks. */
#include "student.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static union disk candidate;

bool is_marked(const union disk *in, int block)
{
    return in->list[block / 8] >> (7 - block % 8) & 1;
}

/* Open: case does not count, and the bytes after a zero byte do. */
bool same_name(const char one[NAME], const char other[NAME], int length)
{
    for (int i = 0; i < length; i++) {
        if (tolower((unsigned char)one[i]) != tolower((unsigned char)other[i]))
            return false;
    }
    return true;
}

static bool list_agrees(void)
{
    for (int block = 1; block < BLOCKS - bug("check-misses-last-block"); block++) {
        int owners = 0;
        /* Open: a free inode or a directory with a size owns blocks too. */
        EACH_INODE (candidate, inode)
            owners += block >= inode->start && block < inode->start + SIZE(inode);
        const bool marked = is_marked(&candidate, block);
        if ((owners > 1 && !bug("check-misses-sharing")) ||
            (owners == 0 && marked && !bug("check-misses-leak")) ||
            (owners > 0 && !marked && !bug("check-misses-unmarked")))
            return false;
    }
    /* Open: the superblock must be marked. */
    return is_marked(&candidate, 0);
}

static bool name_is_unique(const struct inode *inode)
{
    if (!USED(inode) || (PARENT(inode) != ROOT && bug("check-names-in-root-only")))
        return true;
    EACH_INODE (candidate, other) {
        if (other != inode && USED(other) &&
            same_name(inode->name, other->name, NAME - bug("refuses-similar-names")) &&
            (PARENT(inode) == PARENT(other) || bug("refuses-name-in-two-directories")) &&
            (IS_DIRECTORY(inode) == IS_DIRECTORY(other) || !bug("check-names-of-one-type")))
            return false;
    }
    return true;
}

static bool state_agrees(const struct inode *inode)
{
    const bool named = memcmp(inode->name, "\0\0\0\0", NAME) != 0;
    if (!USED(inode))
        return (!named || bug("check-free-ignores-name")) &&
               ((inode->size | inode->start | inode->parent) == 0 || bug("check-free-name-only"));
    if (!named)
        return bug("check-allows-no-name");
    return inode->name[0] != '\0' || edition != 2025 || bug("check-allows-leading-zero");
}

/* Open: a file may run past the last block, and may not have size 0. */
static bool start_is_valid(const struct inode *inode)
{
    if (!USED(inode) || IS_DIRECTORY(inode))
        return true;
    if (inode->start == 0)
        return bug("check-allows-start-zero");
    if (inode->start >= BLOCKS - bug("refuses-start-in-last-block"))
        return bug("check-allows-high-start");
    return SIZE(inode) > 0;
}

static bool directory_is_empty(const struct inode *inode)
{
    return !USED(inode) || !IS_DIRECTORY(inode) ||
           ((SIZE(inode) == 0 || bug("check-allows-directory-size")) &&
            (inode->start == 0 || bug("check-allows-directory-start")));
}

static bool is_in_cycle(const struct inode *inode)
{
    const struct inode *above = inode;
    for (int steps = 0; steps < INODES && USED(above) && PARENT(above) < INODES; steps++) {
        above = &candidate.inodes[PARENT(above)];
        if (above == inode)
            return true;
    }
    return false;
}

static bool parent_is_valid(const struct inode *inode)
{
    if (!USED(inode) || PARENT(inode) == ROOT)
        return true;
    if (PARENT(inode) == INODES)
        return bug("check-allows-reserved-parent");
    const struct inode *parent = &candidate.inodes[PARENT(inode)];
    if (!USED(parent))
        return bug("check-allows-free-parent");
    if (!IS_DIRECTORY(parent))
        return bug("check-allows-file-parent");
    if (parent == inode)
        return bug("check-allows-own-parent");
    if ((parent > inode && bug("refuses-later-parent")) ||
        (PARENT(inode) == INODES - 1 && bug("refuses-last-inode-as-parent")))
        return false;
    /* Open: a cycle of parents is refused. */
    return !is_in_cycle(inode);
}

static const struct check {
    bool (*passes)(const struct inode *inode);
    const char *missing; /* the fault that leaves the check out */
    int code_in_2019, later_code;
} inode_checks[] = {
    {name_is_unique, "check-no-names", 2, 5},   {state_agrees, "check-no-state", 3, 1},
    {start_is_valid, "check-no-start", 4, 2},   {directory_is_empty, "check-no-directory", 5, 3},
    {parent_is_valid, "check-no-parent", 6, 4},
};

/* Returns a set of error codes, with bit N for code N. */
static unsigned failed_checks(void)
{
    const bool as_in_2019 = (edition == 2019) != bug("check-codes-of-other-edition");
    unsigned codes = 0;
    for (int i = 0; i < INODES - bug("check-misses-last-inode"); i++) {
        for (size_t k = 0; k < sizeof inode_checks / sizeof inode_checks[0]; k++) {
            const struct check *check = &inode_checks[k];
            if (!bug(check->missing) && !check->passes(&candidate.inodes[i]))
                codes |= 1U << (as_in_2019 ? check->code_in_2019 : check->later_code);
        }
        if (codes != 0 && bug("check-by-inode"))
            break;
    }
    if (bug("check-no-list") || list_agrees() || (codes != 0 && bug("check-list-last")))
        return codes;
    return (bug("check-list-first") ? 0 : codes) | 1U << (as_in_2019 ? 1 : 6);
}

static bool is_consistent(const char *name)
{
    const unsigned codes = failed_checks();
    for (int step = 1; step <= 6; step++) {
        const int code = bug("check-largest-code") ? 7 - step : step;
        if ((codes >> code & 1) == 0)
            continue;
        report(INCONSISTENT, name, code);
        if (!bug("check-reports-every-code"))
            break;
    }
    return codes == 0;
}

/* Open: what a short image, or a directory, does not give counts as zeros. */
static bool load(const char *name)
{
    FILE *file = fopen(name, "rb");
    if (file == NULL && bug("mount-creates-missing-disk"))
        file = fopen(name, "w+b");
    if (file == NULL && bug("missing-disk-crashes"))
        crash();
    if (file == NULL) {
        report(NO_DISK, name, 0);
        return false;
    }
    const size_t length = fread(&candidate, 1, BLOCKS * BLOCK, file);
    memset((uint8_t *)&candidate + length, 0, BLOCKS * BLOCK - length);
    fclose(file);
    return true;
}

void mount(const char *name)
{
    if (mounted[0] != '\0' && bug("mount-only-once"))
        return;
    const bool found = load(name);
    if (found && (is_consistent(name) || bug("mount-despite-damage"))) {
        if (bug("mount-only-reports"))
            return;
        memcpy(&disk, &candidate, BLOCKS * BLOCK);
        snprintf(mounted, sizeof mounted, "%s", name);
        if (!bug("mount-keeps-directory"))
            cwd = ROOT;
        if (bug("mount-clears-buffer"))
            memset(buffer, 0, BLOCK);
        return;
    }
    if (bug("failed-mount-resets-directory"))
        cwd = ROOT;
    if (bug("failed-mount-unmounts"))
        mounted[0] = '\0';
    if (found && bug("failed-mount-keeps-superblock"))
        memcpy(&disk, &candidate, BLOCK);
    if (found && mounted[0] != '\0' && bug("failed-mount-keeps-name"))
        snprintf(mounted, sizeof mounted, "%s", name);
}
