/* Stage 4 of a repair. After this stage, every inode in use can be reached from the root. Its name
 * is allowed, and no other entry in its directory has that name. */
#include "cmput379/format/repair.h"
#include "lib/base/escape.h"

/* If several entries have the same free inode as their parent, that inode becomes a directory
 * again, so that the entries stay together. */
static void recreate_directories(struct repair *repair)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const unsigned orphans = inode_count_children(&repair->super, index);
        if (inode_get(&repair->super, index).used || orphans < 2)
            continue;
        inode_set_name(&repair->super, index, repair_unused_name(repair, "dir"));
        inode_put(&repair->super, index,
                  (struct inode){.used = true, .is_directory = true, .parent = ROOT_INODE});
        repair_report(repair, index, CHANGE_DIRECTORY_CREATED, orphans);
    }
}

/* Moves the inode to the root if its parent is not a directory, or if it is its own ancestor. */
static void repair_parent(struct repair *repair, unsigned index)
{
    struct inode inode = inode_get(&repair->super, index);
    if (!inode.used || inode.parent == ROOT_INODE)
        return;
    const bool has_parent =
        inode.parent != NO_INODE && is_directory(inode_get(&repair->super, inode.parent));
    if (has_parent && !inode_is_inside(&repair->super, index, index))
        return;
    if (has_parent)
        repair_report(repair, index, CHANGE_MOVED_OUT_OF_CYCLE, inode.parent);
    else
        repair_report(repair, index, CHANGE_MOVED_WITHOUT_PARENT, inode.parent);
    inode.parent = ROOT_INODE;
    inode_put(&repair->super, index, inode);
}

static void rename_bad_name(struct repair *repair, unsigned index)
{
    const bool is_a_directory = inode_get(&repair->super, index).is_directory;
    const struct name name = repair_unused_name(repair, is_a_directory ? "dir" : "rec");
    repair_report(repair, index, CHANGE_RENAMED_BAD_NAME, escaped(name.text).text);
    inode_set_name(&repair->super, index, name);
}

/* Two inodes have the same name. Renames `second`, unless only `first` is suspect. */
static void rename_duplicate(struct repair *repair, unsigned first, unsigned second)
{
    const bool first_is_suspect = repair_is_suspect(repair, first);
    const bool second_is_suspect = repair_is_suspect(repair, second);
    const unsigned index = first_is_suspect && !second_is_suspect ? first : second;
    const struct name name = repair_unused_name(repair, inode_name(&repair->super, index).text);
    if (first_is_suspect == second_is_suspect)
        repair_report(repair, index, CHANGE_RENAMED_MAYBE_WRONG_ONE, escaped(name.text).text);
    else
        repair_report(repair, index, CHANGE_RENAMED_DUPLICATE, escaped(name.text).text);
    inode_set_name(&repair->super, index, name);
}

static void repair_name(struct repair *repair, unsigned index)
{
    const struct inode inode = inode_get(&repair->super, index);
    const struct name name = inode_name(&repair->super, index);
    if (!inode.used)
        return;
    if (name.text[0] == '\0' || name_is_reserved(name)) {
        rename_bad_name(repair, index);
        return;
    }
    const unsigned first = inode_find(&repair->super, inode.parent, name);
    if (first != index)
        rename_duplicate(repair, first, index);
}

void repair_tree(struct repair *repair)
{
    recreate_directories(repair);
    for (unsigned index = 0; index < INODE_COUNT; index++)
        repair_parent(repair, index);
    for (unsigned index = 0; index < INODE_COUNT; index++)
        repair_name(repair, index);
}
