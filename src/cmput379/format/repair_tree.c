/* Stage 4 of a repair. Afterwards every inode in use is reached from the root, by a name that is
 * allowed and that no sibling has. */
#include "cmput379/format/repair.h"
#include "lib/base/escape.h"

/* Entries that were siblings stay so, if their directory's inode is still to be had. */
static void remake_directories(struct repair *repair)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const unsigned orphans = inode_count_children(&repair->super, index);
        if (inode_get(&repair->super, index).used || orphans < 2)
            continue;
        inode_set_name(&repair->super, index, repair_fresh_name(repair, "dir"));
        inode_put(&repair->super, index,
                  (struct inode){.used = true, .is_directory = true, .parent = ROOT_INODE});
        repair_tell(repair, &repair_guessed, index,
                    "a new directory in the root, for %u entries whose parent directory is missing",
                    orphans);
    }
}

static void attach(struct repair *repair, unsigned index)
{
    struct inode inode = inode_get(&repair->super, index);
    if (!inode.used || inode.parent == ROOT_INODE)
        return;
    const bool has_parent =
        inode.parent != NO_INODE && is_directory(inode_get(&repair->super, inode.parent));
    if (has_parent && !inode_is_beneath(&repair->super, index, index))
        return;
    repair_tell(repair, &repair_guessed, index, "moved to the root, since its parent %u %s",
                inode.parent, has_parent ? "lay beneath it" : "is no directory");
    inode.parent = ROOT_INODE;
    inode_put(&repair->super, index, inode);
}

static void rename_inode(struct repair *repair, unsigned index, const char *stem,
                         const char *reason)
{
    const struct name name = repair_fresh_name(repair, stem);
    repair_tell(repair, &repair_guessed, index, "renamed to `%s`, since %s",
                escaped(name.text).text, reason);
    inode_set_name(&repair->super, index, name);
}

static void settle_name(struct repair *repair, unsigned index)
{
    const struct inode inode = inode_get(&repair->super, index);
    const struct name name = inode_name(&repair->super, index);
    if (!inode.used)
        return;
    if (name.text[0] == '\0' || name_is_reserved(name)) {
        rename_inode(repair, index, inode.is_directory ? "dir" : "rec", "no command could name it");
        return;
    }
    const unsigned first = inode_find(&repair->super, inode.parent, name);
    if (first == index)
        return;
    const bool first_yields = repair->suspect[first] && !repair->suspect[index];
    const bool either_may_own_it = repair->suspect[first] == repair->suspect[index];
    rename_inode(repair, first_yields ? first : index, name.text,
                 either_may_own_it
                     ? "a sibling has that name; either may own it, so they may be swapped"
                     : "a sibling has that name");
}

void repair_tree(struct repair *repair)
{
    remake_directories(repair);
    for (unsigned index = 0; index < INODE_COUNT; index++)
        attach(repair, index);
    for (unsigned index = 0; index < INODE_COUNT; index++)
        settle_name(repair, index);
}
