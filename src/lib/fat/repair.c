/* Fixes the image's length and header, and runs the rounds of a repair. See repair.h. */
#include "lib/fat/repair.h"

#include <stdlib.h>

#include "lib/base/status.h"
#include "lib/fat/damaged_nodes.h"
#include "lib/fat/findings.h"
#include "lib/fat/load.h"
#include "lib/fat/repair_common.h"

enum {
    /* Each round loads the whole image. Directories that are still lost after this many rounds are
     * recovered as files. */
    MAX_DIRECTORY_ROUNDS = 8,
    MAX_ROUNDS = 4 * MAX_DIRECTORY_ROUNDS
};

static int repair_length(struct fat_repair *repair)
{
    struct fat *fs = repair->fs;
    const uint64_t length = disk_size(fs->volume.disk);
    const uint64_t expected = fs->geometry.image_bytes;
    if (length == expected || (length > expected && fat_has_rule(fs, FAT_ODD_LENGTH)))
        return 0;
    if (length < expected)
        fat_report_change(repair, NO_NODE, CHANGE_IMAGE_EXTENDED, expected);
    else
        fat_report_change(repair, NO_NODE, CHANGE_IMAGE_SHORTENED, expected);
    for (size_t i = 0; i < fs->findings.findings.count; i++) {
        const struct finding *finding = &fs->findings.findings.items[i];
        if (finding->rule == &fat_rules[FAT_CUT_OFF])
            report_change(repair->changes, finding->place, CHANGE_DATA_PAST_END);
    }
    for (node_id id = 0; id < fs->nodes.count; id++) {
        if (fat_node(fs, id)->is_directory && fat_directory_is_cut_off(fs, id))
            fat_report_change(repair, id, CHANGE_ENTRIES_PAST_END);
    }
    return disk_resize(fs->volume.disk, expected);
}

/* Returns true if some node is damaged. An invalid FAT entry that no chain reaches does not count,
 * because its block is handled as a lost block. */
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
        return status == 0 ? repair_entries(repair) : status;
    }
    bool found = false;
    int status = 0;
    if (fat_has_directories(repair->fs) && (*directory_rounds)++ < MAX_DIRECTORY_ROUNDS)
        status = salvage_directories(repair, &found);
    return status != 0 || found ? status : salvage_files(repair);
}

int fat_repair(struct volume *volume, struct report *changes)
{
    struct fat *fs = as_fat(volume);
    struct fat_repair repair = {.fs = fs, .changes = changes, .broken_directory = LINK_END};
    int status = volume->has_bad_superblock ? -ERR_DAMAGED
                 : fs->changed_since_load   ? fat_reload(fs)
                                            : 0;
    if (status == 0)
        status = repair_length(&repair);
    if (status == 0 && !fat_superblock_is_valid(fs)) {
        fat_report_change(&repair, NO_NODE, CHANGE_HEADER_RESTORED);
        status = fs->dialect->repair_superblock(fs);
    }
    unsigned directory_rounds = 0;
    for (unsigned round = 0; status == 0; round++) {
        status = fat_reload(fs);
        if (status != 0 || report_count(&fs->findings, SEVERITY_LEAK) == 0)
            break;
        status = round < MAX_ROUNDS ? run_round(&repair, &directory_rounds) : -ENOTRECOVERABLE;
    }
    if (status == 0)
        status = store_recovered_directories(&repair);
    free(repair.recovered.items);
    return first_failure(status, changes->status);
}
