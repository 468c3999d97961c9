/* The rounds of a repair, and the mending of entries. */
#include "lib/fat/repair.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/fat/chain.h"
#include "lib/fat/damaged_nodes.h"
#include "lib/fat/directory.h"
#include "lib/fat/findings.h"
#include "lib/fat/load.h"
#include "lib/fat/nodes.h"
#include "lib/fat/table.h"

enum {
    /* Each takes a whole load. Directories that are still lost after these come back as files. */
    MOST_DIRECTORY_ROUNDS = 8,
    MOST_ROUNDS = 4 * MOST_DIRECTORY_ROUNDS
};

static bool is_good_name(const struct fat *fs, const char *name)
{
    return name[0] != '\0' && strlen(name) <= fs->volume.format->longest_name &&
           fs->dialect->allows_name(name);
}

void repair_fit_name(struct fat_repair *repair, node_id directory, char name[NAME_CAPACITY])
{
    const struct fat *fs = repair->fs;
    char stem[NAME_CAPACITY];
    snprintf(stem, sizeof stem, "%s", name[0] != '\0' ? name : "rec");
    for (char *slash; fat_has_directories(fs) && (slash = strchr(stem, '/')) != NULL;)
        *slash = '_';
    while (!is_good_name(fs, name) || node_lookup(fs, directory, name) != NO_NODE) {
        char suffix[16];
        const size_t length = (size_t)snprintf(suffix, sizeof suffix, "~%u", ++repair->last_number);
        const size_t kept = strnlen(stem, fs->volume.format->longest_name - length);
        memcpy(name, stem, kept);
        memcpy(name + kept, suffix, length + 1);
    }
}

/* Renames in memory. Its directory is written later. */
static int mend_name(struct fat_repair *repair, node_id id)
{
    struct fat *fs = repair->fs;
    const struct fat_node was = *fat_node(fs, id);
    const bool is_twin = fat_has_rule(fs, FAT_DUPLICATE_NAME) &&
                         node_lookup(fs, was.parent, was.name) != id &&
                         node_lookup(fs, was.parent, was.name) != NO_NODE;
    if (!is_twin && !was.misnamed)
        return 0;
    char name[NAME_CAPACITY];
    snprintf(name, sizeof name, "%s", was.name);
    repair_fit_name(repair, was.parent, name);
    fat_tell(fs, repair->changes, &repair_guessed, id, "renamed to `%s`, since %s",
             escaped(name).text, is_twin ? "a sibling has its name" : "its name was not allowed");
    int status = node_touch(fs, id);
    if (status != 0)
        return status;
    node_detach(fs, id);
    status = node_set_name(fs, id, name);
    return status == 0 ? node_attach(fs, id, was.parent, was.slot) : status;
}

/* Moves an entry out of a slot that the format reserves. */
static int mend_slot(struct fat_repair *repair, node_id id)
{
    struct fat *fs = repair->fs;
    const node_id directory = fat_node(fs, id)->parent;
    if (fat_node(fs, id)->slot >= fs->dialect->reserved_slots)
        return 0;
    const bool fits = directory_check_room(fs, directory, 0) == 0;
    fat_tell(fs, repair->changes, fits ? &repair_guessed : &repair_lost, id, "%s",
             fits ? "moved to another slot" : "its entry is dropped, since no slot is free");
    uint32_t slot;
    int status = node_touch(fs, id);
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

static int mend_entries(struct fat_repair *repair)
{
    struct fat *fs = repair->fs;
    /* Dot entries and overflow pointers follow from the tree. A type or a name does not, and a
     * pointer that leads nowhere may have been a file's. */
    const bool is_a_guess = fat_has_finding(fs, FAT_BAD_TYPE) ||
                            fat_has_finding(fs, FAT_BAD_NAME) ||
                            fat_has_finding(fs, FAT_BAD_POINTER);
    int status = 0;
    for (node_id id = 1; status == 0 && id < fs->nodes.count; id++) {
        if (is_in_tree(fs, id))
            status = mend_name(repair, id);
        if (status == 0 && is_in_tree(fs, id))
            status = mend_slot(repair, id);
    }
    for (node_id id = 0; status == 0 && id < fs->nodes.count; id++) {
        const struct fat_node *node = fat_node(fs, id);
        if (!is_in_tree(fs, id) || (!node->damaged && node->saved_at == 0))
            continue;
        if (node->misstored)
            fat_tell(fs, repair->changes, repair_kind(is_a_guess), id, "%s written again",
                     node->is_directory ? "its own entries and pointers were" : "its entry was");
        status = fat_store(fs, id);
        if (status == 0 && node->is_directory && fat_has_directories(fs))
            status = directory_rewrite(fs, id);
    }
    return status;
}

static int mend_length(struct fat_repair *repair)
{
    struct fat *fs = repair->fs;
    const uint64_t length = disk_size(fs->volume.disk);
    const uint64_t proper = fs->geometry.image_bytes;
    if (length == proper || (length > proper && fat_has_rule(fs, FAT_ODD_LENGTH)))
        return 0;
    fat_tell(fs, repair->changes, length < proper ? &repair_changed : &repair_lost, NO_NODE,
             length < proper ? "extended the image with zeros to %" PRIu64 " bytes"
                             : "cut off what followed the last block, at byte %" PRIu64,
             proper);
    for (size_t i = 0; i < fs->findings.findings.count; i++) {
        const struct finding *finding = &fs->findings.findings.items[i];
        if (finding->rule == &fat_rules[FAT_CUT_OFF])
            report_add(repair->changes, &repair_lost, finding->place,
                       "what lay past the image's end is now zeros");
    }
    for (node_id id = 0; id < fs->nodes.count; id++) {
        if (fat_node(fs, id)->is_directory && fat_directory_is_cut_off(fs, id))
            fat_tell(fs, repair->changes, &repair_lost, id,
                     "any entries that lay past the image's end are gone");
    }
    return disk_resize(fs->volume.disk, proper);
}

/* An invalid entry that no chain reaches is only a lost block. */
static bool tree_is_damaged(const struct fat *fs)
{
    for (node_id id = 0; id < fs->nodes.count; id++) {
        if (fat_node(fs, id)->damaged)
            return true;
    }
    return false;
}

static int run_round(struct fat_repair *repair, unsigned *directory_rounds)
{
    if (tree_is_damaged(repair->fs)) {
        const int status = repair_chains(repair);
        return status == 0 ? mend_entries(repair) : status;
    }
    bool found = false;
    int status = 0;
    if (fat_has_directories(repair->fs) && (*directory_rounds)++ < MOST_DIRECTORY_ROUNDS)
        status = salvage_directories(repair, &found);
    return status != 0 || found ? status : salvage_files(repair);
}

int fat_repair(struct volume *volume, struct report *changes)
{
    struct fat *fs = as_fat(volume);
    struct fat_repair repair = {.fs = fs, .changes = changes, .broken_directory = LINK_END};
    int status = volume->has_no_geometry  ? -ERR_DAMAGED
                 : fs->changed_since_load ? fat_reload(fs)
                                          : 0;
    if (status == 0)
        status = mend_length(&repair);
    if (status == 0 && !fat_header_is_sound(fs)) {
        fat_tell(fs, changes, &repair_changed, NO_NODE,
                 "restored the fixed fields at the image's start");
        status = fs->dialect->mend_header(fs);
    }
    unsigned directory_rounds = 0;
    for (unsigned round = 0; status == 0; round++) {
        status = fat_reload(fs);
        if (status != 0 || report_count(&fs->findings, SEVERITY_LEAK) == 0)
            break;
        status = round < MOST_ROUNDS ? run_round(&repair, &directory_rounds) : -ENOTRECOVERABLE;
    }
    if (status == 0)
        status = store_regained_directories(&repair);
    free(repair.regained.items);
    return first_failure(status, changes->status);
}
