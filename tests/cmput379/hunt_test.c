/* The random scripts of hunt, with their shrinking and their rules. The checks would find these
 * faults first, so the course is given none to run. */
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cmput379/format/superblock.h"
#include "cmput379/grading/course.h"
#include "lib/grade/hunt.h"
#include "support/test.h"

static const struct {
    const char *fault, *check;
} faults[] = {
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

static unsigned no_ways(const struct check *check, const char *variant)
{
    (void)check;
    (void)variant;
    return 0;
}

static unsigned count_inodes(const struct scenario *scenario)
{
    unsigned count = 0;
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        const struct superblock *super = (const struct superblock *)scenario->disks[disk];
        for (unsigned index = 0; super != NULL && index < INODE_COUNT; index++)
            count += inode_get(super, index).used;
    }
    return count;
}

/* Writes the name of the check, and "big" if the scenario did not become small. */
static int hunt_for(const char *fault, int fd)
{
    struct course course = cmput379_course;
    course.count_ways = no_ways;
    course.blame = &(struct blame_rules){0};
    struct runner runner = {.timeout = 60, .jobs = 2};
    struct hunt hunt = {
        .grader = {.runner = &runner, .course = &course, .variant = "2019", .seed = 1},
        .seconds = 300};
    struct output out = output_to_file(fd);
    if (setenv("BUG", fault, 1) == 0 && runner_open(&runner) == 0 &&
        runner_use_program(&runner, "student_fs") == 0 && hunt_run(&hunt) == 0 &&
        hunt.trial != NULL) {
        const struct scenario *found = &hunt.trial->scenario;
        output_format(&out, "%s%s", hunt.check->name,
                      found->lines.count > 4 || count_inodes(found) > 6 ? " big" : "");
    }
    hunt_free(&hunt);
    runner_close(&runner);
    return output_close(&out) != 0;
}

TEST(hunt_shrinks_a_random_script_and_quotes_the_rule_that_it_breaks)
{
    for (size_t i = 0; i < COUNT_OF(faults); i += test_stride()) {
        int ends[2];
        struct output answer = {0};
        test_context("%s", faults[i].fault);
        EXPECT_OK(pipe(ends));
        /* A runner takes over the signals of its process. */
        const pid_t child = fork();
        if (child == 0)
            _exit(hunt_for(faults[i].fault, ends[1]));
        close(ends[1]);
        EXPECT_OK(output_read_from(&answer, ends[0], 100));
        close(ends[0]);
        EXPECT_EQ(waitpid(child, NULL, 0), child);
        EXPECT_TEXT(output_string(&answer), faults[i].check);
        output_close(&answer);
    }
}
