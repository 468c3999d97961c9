/* Gives each node a valid name and slot, and rewrites the directory entries of damaged nodes. */
#include <stdio.h>

#include "lib/base/escape.h"
#include "lib/fat/directory.h"
#include "lib/fat/findings.h"
#include "lib/fat/nodes.h"
#include "lib/fat/repair.h"
#include "lib/fat/repair_common.h"

/* Renames a node whose name is invalid or a duplicate. repair_entries writes the new name later. */
static int repair_name(struct fat_repair *repair, node_id id)
{
    struct fat *fs = repair->fs;
    const struct fat_node was = *fat_node(fs, id);
    const bool is_duplicate = fat_has_rule(fs, FAT_DUPLICATE_NAME) &&
                              node_lookup(fs, was.parent, was.name) != id &&
                              node_lookup(fs, was.parent, was.name) != NO_NODE;
    if (!is_duplicate && !was.needs_rename)
        return 0;
    char name[NAME_CAPACITY];
    snprintf(name, sizeof name, "%s", was.name);
    repair_make_name_unique(repair, was.parent, name);
    if (is_duplicate)
        fat_report_change(repair, id, CHANGE_RENAMED_DUPLICATE, escaped(name).text);
    else
        fat_report_change(repair, id, CHANGE_RENAMED_BAD_NAME, escaped(name).text);
    int status = node_begin_change(fs, id);
    if (status != 0)
        return status;
    node_detach(fs, id);
    status = node_set_name(fs, id, name);
    return status == 0 ? node_attach(fs, id, was.parent, was.slot) : status;
}

/* Moves an entry out of a slot that the format reserves. */
static int repair_slot(struct fat_repair *repair, node_id id)
{
    struct fat *fs = repair->fs;
    const node_id directory = fat_node(fs, id)->parent;
    if (fat_node(fs, id)->slot >= fs->dialect->reserved_slots)
        return 0;
    const bool fits = directory_check_room(fs, directory, 0) == 0;
    if (fits)
        fat_report_change(repair, id, CHANGE_MOVED_SLOT);
    else
        fat_report_change(repair, id, CHANGE_REMOVED_NO_SLOT);
    uint32_t slot;
    int status = node_begin_change(fs, id);
    if (status == 0)
        node_detach(fs, id);
    if (status == 0 && fits)
        status = directory_make_slot(fs, directory, &slot);
    return status == 0 && fits ? node_attach(fs, id, directory, slot) : status;
}

static bool is_in_tree(const struct fat *fs, node_id id)
{
    return id == ROOT_NODE || node_is_attached(fat_node(fs, id));
}

static void report_rewrite(const struct fat_repair *repair, node_id id, bool is_a_guess)
{
    const char *what =
        fat_node(repair->fs, id)->is_directory ? REWRITTEN_DIRECTORY : REWRITTEN_FILE;
    if (is_a_guess)
        fat_report_change(repair, id, CHANGE_REWRITTEN_GUESS, what);
    else
        fat_report_change(repair, id, CHANGE_REWRITTEN, what);
}

int repair_entries(struct fat_repair *repair)
{
    struct fat *fs = repair->fs;
    /* Dot entries and overflow pointers can be computed from the tree. A type or a name cannot, and
     * an invalid pointer may once have led to a file. Repairing those is a guess. */
    const bool is_a_guess = fat_has_finding(fs, FAT_BAD_TYPE) ||
                            fat_has_finding(fs, FAT_BAD_NAME) ||
                            fat_has_finding(fs, FAT_BAD_POINTER);
    int status = 0;
    for (node_id id = 1; status == 0 && id < fs->nodes.count; id++) {
        if (is_in_tree(fs, id))
            status = repair_name(repair, id);
        if (status == 0 && is_in_tree(fs, id))
            status = repair_slot(repair, id);
    }
    for (node_id id = 0; status == 0 && id < fs->nodes.count; id++) {
        const struct fat_node *node = fat_node(fs, id);
        if (!is_in_tree(fs, id) || (!node->damaged && node->saved_at == 0))
            continue;
        if (node->needs_rewrite)
            report_rewrite(repair, id, is_a_guess);
        status = fat_write_entry(fs, id);
        if (status == 0 && node->is_directory && fat_has_directories(fs))
            status = directory_rewrite(fs, id);
    }
    return status;
}
