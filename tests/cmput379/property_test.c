/* Runs random scripts, and compares the simulator with a simple model. The model knows the names
 * and contents of the files, but not where their blocks are. */
#include <stdio.h>
#include <stdlib.h>

#include "cmput379/format/check.h"
#include "lib/base/random.h"
#include "support/simulation.h"
#include "support/test.h"

enum { NAMES = 6, DEPTH = 3, COMMANDS = 400 };

struct entry {
    bool exists;
    unsigned size;                /* 0 for a directory */
    unsigned stamps[BLOCK_COUNT]; /* the number written to each block; 0 for zeros */
    struct entry *children;
};

struct model {
    struct entry root;
    struct entry *path[DEPTH + 1];
    unsigned depth;
};

/* NOLINTNEXTLINE(misc-no-recursion): the model is DEPTH levels deep */
static void delete_entry(struct entry *entry)
{
    for (size_t i = 0; entry->children != NULL && i < NAMES; i++)
        delete_entry(&entry->children[i]);
    free(entry->children);
    memset(entry, 0, sizeof *entry);
}

static void create_entry(struct entry *entry, unsigned size)
{
    EXPECT(!entry->exists);
    entry->exists = true;
    entry->size = size;
    if (size == 0)
        entry->children = calloc(NAMES, sizeof *entry->children);
    EXPECT(size > 0 || entry->children != NULL);
}

static void random_command(struct simulation *run, struct model *model, struct random *random)
{
    const unsigned name = random_below(random, NAMES);
    const unsigned size = random_between(random, 1, random_percent(random, 15) ? 127 : 12);
    const unsigned roll = random_below(random, 100);
    struct entry *entry = &model->path[model->depth]->children[name];
    if (roll < 25) {
        if (simulation_run(run, "C n%u %u", name, roll < 6 ? 0 : size))
            create_entry(entry, roll < 6 ? 0 : size);
    } else if (roll < 35) {
        EXPECT_EQ(simulation_run(run, "D n%u", name), entry->exists);
        delete_entry(entry);
    } else if (roll < 65) {
        const unsigned block = random_below(random, entry->size + 1);
        const unsigned stamp = random_between(random, 1, 999999);
        EXPECT_EQ(simulation_run(run, "B %u\nW n%u %u", stamp, name, block), block < entry->size);
        entry->stamps[block] = block < entry->size ? stamp : 0;
    } else if (roll < 82) {
        const bool resized = simulation_run(run, "E n%u %u", name, size);
        EXPECT(resized ? entry->size > 0 : size > entry->size);
        entry->size = resized ? size : entry->size;
        memset(entry->stamps + entry->size, 0, (BLOCK_COUNT - entry->size) * sizeof(unsigned));
    } else if (roll < 86) {
        EXPECT(simulation_run(run, "O"));
    } else if (roll < 95 && model->depth < DEPTH) {
        EXPECT_EQ(simulation_run(run, "Y n%u", name), entry->children != NULL);
        if (entry->children != NULL)
            model->path[++model->depth] = entry;
    } else {
        EXPECT(simulation_run(run, "Y .."));
        model->depth -= model->depth > 0;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): the model is DEPTH levels deep */
static void expect_contents(struct simulation *run, const struct entry *directory)
{
    for (unsigned name = 0; name < NAMES; name++) {
        const struct entry *entry = &directory->children[name];
        for (unsigned block = 0; block < entry->size; block++) {
            char wanted[BLOCK_BYTES] = {0};
            if (entry->stamps[block] != 0)
                snprintf(wanted, sizeof wanted, "%u", entry->stamps[block]);
            EXPECT(simulation_run(run, "R n%u %u", name, block));
            EXPECT(memcmp(run->session.buffer, wanted, sizeof wanted) == 0);
        }
        EXPECT(!simulation_run(run, "R n%u %u", name, entry->size));
        EXPECT_EQ(simulation_run(run, "Y n%u", name), entry->children != NULL);
        if (entry->children != NULL) {
            expect_contents(run, entry);
            EXPECT(simulation_run(run, "Y .."));
        }
    }
}

static void expect_consistent(struct disk *disk)
{
    struct superblock super;
    struct report report = {0};
    EXPECT_OK(disk_read(disk, 0, &super, sizeof super));
    EXPECT_OK(cmput379_check_superblock(&super, disk_size(disk), &report));
    EXPECT_EQ(report.findings.count, 0);
    for (unsigned block = 1; block < BLOCK_COUNT; block++) {
        uint8_t start[8];
        EXPECT_OK(disk_read(disk, block_offset(block), start, sizeof start));
        EXPECT(block_is_marked(&super, block) || all_zero(start, sizeof start));
    }
}

TEST(any_script_keeps_the_disk_consistent_and_every_file_intact)
{
    for (unsigned seed = 0; seed < test_rounds(200); seed++) {
        struct random random = {seed};
        struct disk *disk = disk_after("");
        struct simulation run;
        struct model model = {.path = {&model.root}};
        create_entry(&model.root, 0);
        simulation_start(&run, disk);
        for (unsigned command = 0; command < COMMANDS; command++) {
            test_context("seed %u, command %u", seed, command);
            random_command(&run, &model, &random);
            expect_consistent(disk);
        }
        EXPECT(simulation_run(&run, "M disk"));
        expect_contents(&run, &model.root);
        delete_entry(&model.root);
        simulation_end(&run);
        disk_close(disk);
    }
}

TEST(a_damaged_disk_that_mounts_still_mounts_after_any_commands)
{
    unsigned mounted = 0;
    for (unsigned seed = 0; seed < test_rounds(5000); seed++) {
        test_context("seed %u", seed);
        struct random random = {seed};
        struct disk *disk = disk_after("C a 0\nC f 2\nY a\nC b 0\nC g 1\nY b\nC c 0\nC h 3");
        for (unsigned edits = random_between(&random, 1, 3); edits > 0; edits--) {
            const uint32_t at = FREE_LIST_BYTES + random_below(&random, 6 * INODE_BYTES);
            const uint8_t byte = (uint8_t)(random_next(&random) & 0x87);
            EXPECT_OK(disk_write(disk, at, &byte, 1));
        }
        EXPECT_OK(disk_commit(disk));
        struct simulation run;
        simulation_start(&run, disk);
        if (run.session.fs != NULL) {
            mounted++;
            simulation_run(&run, "L\nE f 9\nO\nY a\nL\nE g 5\nD b\nY ..\nD a\nC n 4\nO\nD f");
            EXPECT(simulation_run(&run, "M disk"));
        }
        simulation_end(&run);
        disk_close(disk);
    }
    EXPECT(mounted > 0);
}
