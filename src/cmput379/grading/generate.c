#include "cmput379/grading/generate.h"

#include <stdio.h>

#include "cmput379/grading/script_builder.h"
#include "lib/base/status.h"

enum { WARM_UP_MOVES = 25 };

struct theme {
    void (*prepare)(
        struct script_builder *builder); /* what it writes becomes the disks; may be NULL */
    unsigned largest;
    unsigned moves;
    unsigned damaged_disks;
    uint8_t weights[STEP_COUNT];
};

static void play(struct script_builder *builder, const uint8_t weights[STEP_COUNT], unsigned moves)
{
    unsigned total = 0;
    for (size_t move = 0; move < STEP_COUNT; move++)
        total += weights[move];
    for (; moves > 0; moves--) {
        unsigned move = 0;
        for (unsigned left = random_below(&builder->random, total); left >= weights[move]; move++)
            left -= weights[move];
        builder_add_step(builder, (enum step)move);
    }
}

static void prepare_tree(struct script_builder *builder)
{
    static const uint8_t weights[STEP_COUNT] = {
        [STEP_CREATE] = 5, [STEP_MKDIR] = 4, [STEP_CD] = 5, [STEP_DELETE] = 1};
    for (size_t disk = 0; disk < SOUND_DISKS; disk++) {
        builder_add_line(builder, "M %s", scenario_disk_name(disk).text);
        play(builder, weights, WARM_UP_MOVES);
    }
}

/* Three levels with files at each, which a shallow delete leaves behind. */
static void prepare_nest(struct script_builder *builder)
{
    builder_add_line(builder, "M disk1");
    builder_add_line(builder, "C gap 0");
    for (unsigned depth = 0; depth < 3; depth++) {
        builder_add_line(builder, "C dir 0");
        /* So that a child gets a lower inode than its parent. */
        if (depth == 0 && random_percent(&builder->random, 50))
            builder_add_line(builder, "D gap");
        builder_add_line(builder, "Y dir");
        builder_add_step(builder, STEP_CREATE);
    }
}

/* To the last block, and then with a few holes. */
static void prepare_full_disk(struct script_builder *builder)
{
    builder_add_line(builder, "M disk1");
    unsigned count = 0;
    for (unsigned left = LAST_BLOCK, size; left > 0; left -= size) {
        char name[16];
        size = random_between(&builder->random, 1, 20);
        size = size < left ? size : left;
        snprintf(name, sizeof name, "f%u", count++);
        builder_make_file(builder, name, size);
    }
    for (unsigned holes = random_below(&builder->random, 4); holes > 0; holes--)
        builder_add_line(builder, "D f%u", random_below(&builder->random, count));
}

static void fill_table(struct script_builder *builder, unsigned used)
{
    for (unsigned index = 0; index < used; index++) {
        builder_add_line(builder, "C i%u %u", index,
                         (unsigned)random_percent(&builder->random, 30));
        if (index == 3 && used < INODE_COUNT && random_percent(&builder->random, 50))
            builder_add_line(builder, "Y i%u", index);
    }
}

static void prepare_full_table(struct script_builder *builder)
{
    builder_add_line(builder, "M disk1");
    fill_table(builder, INODE_COUNT - random_between(&builder->random, 1, 3));
}

static void prepare_tour(struct script_builder *builder)
{
    builder_add_line(builder, "M disk2");
    fill_table(builder, INODE_COUNT);
}

/* Every message, in a few lines. */
static void write_tour(struct script_builder *builder)
{
    static const char *const lines[] = {"L",         "X",        "M nowhere",  "M disk2",
                                        "C more 1",  "M disk1",  "C big 100",  "C big 1",
                                        "C next 28", "D none",   "R none 0",   "W big 100",
                                        "Y none",    "C wall 1", "E wall 127", "D big"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        builder_add_line(builder, "%s", lines[i]);
}

/* Weights: create, mkdir, delete, write, copy, resize, defrag, cd, list, mount, slip. */
static const struct theme themes[] = {
    {prepare_tour, 6, 25, 7, {4, 2, 2, 2, 2, 2, 1, 2, 2, 1, 4}},
    {NULL, 5, 40, 0, {7, 0, 5, 1, 1, 6, 2, 0, 1, 0, 0}},
    {prepare_nest, 4, 25, 0, {3, 3, 3, 1, 1, 1, 1, 6, 4, 0, 0}},
    {prepare_full_disk, 8, 14, 0, {4, 0, 2, 1, 1, 6, 1, 0, 1, 0, 0}},
    {prepare_tree, 4, 40, 2, {2, 1, 1, 5, 3, 1, 0, 4, 3, 7, 1}},
    {prepare_full_table, 1, 16, 0, {6, 3, 2, 1, 1, 1, 1, 2, 2, 1, 0}},
    {prepare_tree, 3, 6, 8, {1, 0, 0, 0, 0, 0, 0, 1, 1, 1, 0}},
    {prepare_tree, 6, 30, 0, {3, 1, 4, 1, 2, 4, 3, 3, 2, 0, 1}},
};

/* The first of the tour's break one check each; others break one to three. */
static int add_damaged_disk(struct script_builder *builder, size_t disk, bool is_tour)
{
    struct scenario *scenario = builder->scenario;
    const unsigned checks = edition_of(scenario)->codes[CHECK_OWN_PARENT] != 0 ? 7 : 6;
    const int status = scenario_add_disk(scenario, disk);
    if (status != 0)
        return status;
    struct superblock super;
    memcpy(scenario->disks[disk], scenario->disks[0], IMAGE_BYTES);
    memcpy(&super, scenario->disks[disk], sizeof super);
    unsigned chosen = 0;
    for (unsigned faults = is_tour ? 1 : random_between(&builder->random, 1, 3); faults > 0;
         faults--)
        chosen |= 1U << (is_tour ? (disk - SOUND_DISKS) % checks
                                 : random_below(&builder->random, checks));
    for (unsigned check = 0; check < checks; check++) {
        if (chosen >> check & 1)
            damage_superblock(&super, (enum course_check)(CHECK_FREE_LIST + check),
                              &builder->random);
    }
    memcpy(scenario->disks[disk], &super, sizeof super);
    return memory_session_add_disk(&builder->memory, scenario_disk_name(disk).text,
                                   scenario->disks[disk], IMAGE_BYTES);
}

static void write_script(struct script_builder *builder, const struct theme *theme)
{
    static const char *const too_early[] = {"B early", "C a 1", "D a", "R a 0", "W a 0",
                                            "L",       "O",     "Y a", "E a 1", "C a"};
    const bool is_tour = theme == themes;
    if (theme->prepare != NULL)
        theme->prepare(builder);
    builder_start_over(builder);
    for (size_t i = 0; builder->status == 0 && i < theme->damaged_disks; i++)
        builder->status = add_damaged_disk(builder, SOUND_DISKS + i, is_tour);

    if (is_tour)
        write_tour(builder);
    while (!is_tour && random_percent(&builder->random, 40))
        builder_add_line(builder, "%s",
                         too_early[random_below(&builder->random, COUNT_OF(too_early))]);
    builder_add_line(builder, "M disk1");
    /* A write before any B shows what the buffer starts as. */
    if (!is_tour && random_percent(&builder->random, 30)) {
        builder_add_line(builder, "C blank 1");
        builder_add_line(builder, "W blank 0");
    }
    play(builder, theme->weights, theme->moves);
    for (size_t i = 0; i < theme->damaged_disks; i++)
        builder_add_line(builder, "M %s", scenario_disk_name(SOUND_DISKS + i).text);
    builder_add_line(builder, "L");
}

int generate(struct scenario *scenario, uint64_t seed, uint64_t number)
{
    const struct theme *theme = &themes[number % COUNT_OF(themes)];
    struct script_builder builder = {
        .scenario = scenario, .random = {seed}, .largest = theme->largest};
    builder.random.state = random_next(&builder.random) + number;
    builder.random.state = random_next(&builder.random);
    for (size_t disk = 0; builder.status == 0 && disk < SOUND_DISKS; disk++)
        builder.status = scenario_add_disk(scenario, disk);
    builder.status =
        first_failure(builder.status, scenario_start_session(scenario, &builder.memory));
    write_script(&builder, theme);
    scenario_drop_unused_disks(scenario);
    return first_failure(builder.status, memory_session_end(&builder.memory));
}
