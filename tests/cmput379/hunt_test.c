/* The random scripts of hunt, with their shrinking and their rules. */
#include "cmput379/format/superblock.h"
#include "cmput379/grading/course.h"
#include "support/grading.h"
#include "support/test.h"

static const struct planted_fault faults[] = {
    {"check-misses-sharing", "mount/shared-block"},
    {"check-allows-file-parent", "mount/parent-is-file"},
    {"check-free-name-only", "mount/free-inode-name"},
    {"check-list-last", "mount/order-list-names"},
    {"create-best-fit", "create/first-fit"},
    {"create-allows-duplicate", "create/file-exists"},
    {"delete-shallow", "delete/nested"},
    {"delete-leaves-data", "delete/zeroes-blocks"},
    {"delete-crashes", "delete/has-effect"},
    {"write-past-end", "write/past-the-end"},
    {"list-parent-count", "ls/dot-dot"},
    {"list-counts-files-only", "ls/dot"},
    {"resize-leaves-data", "resize/move-zeroes"},
    {"resize-loses-data", "resize/move-keeps-data"},
    {"shrink-leaves-data", "resize/shrink-zeroes"},
    {"grow-leaves-list", "resize/grow-marks"},
    {"defrag-leaves-list", "defrag/free-list"},
    {"cd-enters-file", "cd/missing"},
    {"long-name-allowed", "parse/reports-errors"},
};

static bool is_small(const struct scenario *scenario)
{
    unsigned count = 0;
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        const struct superblock *super = (const struct superblock *)scenario->disks[disk];
        for (unsigned index = 0; super != NULL && index < INODE_COUNT; index++)
            count += inode_get(super, index).used;
    }
    return scenario->lines.count <= 4 && count <= 6;
}

TEST(hunt_shrinks_a_random_script_and_quotes_the_rule_that_it_breaks)
{
    const struct random_hunt setting = {&cmput379_course, "2019", "student_fs", is_small};
    for (size_t i = 0; i < COUNT_OF(faults); i += test_stride())
        expect_small_finding(&setting, faults[i]);
}
