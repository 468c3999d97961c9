#include "cmput379/grading/generate.h"

#include <stdio.h>

#include "cmput379/grading/script_builder.h"
#include "lib/base/status.h"

enum { WARM_UP_MOVES = 25 };

struct theme {
    void (*prepare)(struct author *author); /* what it writes becomes the disks; may be NULL */
    unsigned largest;
    unsigned moves;
    unsigned damaged_disks;
    uint8_t weights[MOVE_COUNT];
};

static void play(struct author *author, const uint8_t weights[MOVE_COUNT], unsigned moves)
{
    unsigned total = 0;
    for (size_t move = 0; move < MOVE_COUNT; move++)
        total += weights[move];
    for (; moves > 0; moves--) {
        unsigned move = 0;
        for (unsigned left = random_below(&author->random, total); left >= weights[move]; move++)
            left -= weights[move];
        author_move(author, (enum move)move);
    }
}

static void prepare_tree(struct author *author)
{
    static const uint8_t weights[MOVE_COUNT] = {
        [MOVE_CREATE] = 5, [MOVE_MKDIR] = 4, [MOVE_CD] = 5, [MOVE_DELETE] = 1};
    for (size_t disk = 0; disk < SOUND_DISKS; disk++) {
        author_write(author, "M %s", scenario_disk_name(disk).text);
        play(author, weights, WARM_UP_MOVES);
    }
}

/* Three levels with files at each, which a shallow delete leaves behind. */
static void prepare_nest(struct author *author)
{
    author_write(author, "M disk1");
    author_write(author, "C gap 0");
    for (unsigned depth = 0; depth < 3; depth++) {
        author_write(author, "C dir 0");
        /* So that a child gets a lower inode than its parent. */
        if (depth == 0 && random_percent(&author->random, 50))
            author_write(author, "D gap");
        author_write(author, "Y dir");
        author_move(author, MOVE_CREATE);
    }
}

/* To the last block, and then with a few holes. */
static void prepare_full_disk(struct author *author)
{
    author_write(author, "M disk1");
    unsigned count = 0;
    for (unsigned left = LAST_BLOCK, size; left > 0; left -= size) {
        char name[16];
        size = random_between(&author->random, 1, 20);
        size = size < left ? size : left;
        snprintf(name, sizeof name, "f%u", count++);
        author_make_file(author, name, size);
    }
    for (unsigned holes = random_below(&author->random, 4); holes > 0; holes--)
        author_write(author, "D f%u", random_below(&author->random, count));
}

static void fill_table(struct author *author, unsigned used)
{
    for (unsigned index = 0; index < used; index++) {
        author_write(author, "C i%u %u", index, (unsigned)random_percent(&author->random, 30));
        if (index == 3 && used < INODE_COUNT && random_percent(&author->random, 50))
            author_write(author, "Y i%u", index);
    }
}

static void prepare_full_table(struct author *author)
{
    author_write(author, "M disk1");
    fill_table(author, INODE_COUNT - random_between(&author->random, 1, 3));
}

static void prepare_tour(struct author *author)
{
    author_write(author, "M disk2");
    fill_table(author, INODE_COUNT);
}

/* Every message, in a few lines. */
static void write_tour(struct author *author)
{
    static const char *const lines[] = {"L",         "X",        "M nowhere",  "M disk2",
                                        "C more 1",  "M disk1",  "C big 100",  "C big 1",
                                        "C next 28", "D none",   "R none 0",   "W big 100",
                                        "Y none",    "C wall 1", "E wall 127", "D big"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        author_write(author, "%s", lines[i]);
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
static int add_damaged_disk(struct author *author, size_t disk, bool is_tour)
{
    struct scenario *scenario = author->scenario;
    const unsigned checks = scenario->edition->codes[CHECK_OWN_PARENT] != 0 ? 7 : 6;
    const int status = scenario_add_disk(scenario, disk);
    if (status != 0)
        return status;
    struct superblock super;
    memcpy(scenario->disks[disk], scenario->disks[0], IMAGE_BYTES);
    memcpy(&super, scenario->disks[disk], sizeof super);
    unsigned chosen = 0;
    for (unsigned faults = is_tour ? 1 : random_between(&author->random, 1, 3); faults > 0;
         faults--)
        chosen |=
            1U << (is_tour ? (disk - SOUND_DISKS) % checks : random_below(&author->random, checks));
    for (unsigned check = 0; check < checks; check++) {
        if (chosen >> check & 1)
            spoil_superblock(&super, (enum course_check)(CHECK_FREE_LIST + check), &author->random);
    }
    memcpy(scenario->disks[disk], &super, sizeof super);
    return rehearsal_add_disk(&author->rehearsal, scenario_disk_name(disk).text,
                              scenario->disks[disk]);
}

static void write_script(struct author *author, const struct theme *theme)
{
    static const char *const too_early[] = {"B early", "C a 1", "D a", "R a 0", "W a 0",
                                            "L",       "O",     "Y a", "E a 1", "C a"};
    const bool is_tour = theme == themes;
    if (theme->prepare != NULL)
        theme->prepare(author);
    author_start_over(author);
    for (size_t i = 0; author->status == 0 && i < theme->damaged_disks; i++)
        author->status = add_damaged_disk(author, SOUND_DISKS + i, is_tour);

    if (is_tour)
        write_tour(author);
    while (!is_tour && random_percent(&author->random, 40))
        author_write(author, "%s", too_early[random_below(&author->random, COUNT_OF(too_early))]);
    author_write(author, "M disk1");
    /* A write before any B shows what the buffer starts as. */
    if (!is_tour && random_percent(&author->random, 30)) {
        author_write(author, "C blank 1");
        author_write(author, "W blank 0");
    }
    play(author, theme->weights, theme->moves);
    for (size_t i = 0; i < theme->damaged_disks; i++)
        author_write(author, "M %s", scenario_disk_name(SOUND_DISKS + i).text);
    author_write(author, "L");
}

int generate(struct scenario *scenario, uint64_t seed, uint64_t number)
{
    const struct theme *theme = &themes[number % COUNT_OF(themes)];
    struct author author = {.scenario = scenario, .random = {seed}, .largest = theme->largest};
    author.random.state = random_next(&author.random) + number;
    author.random.state = random_next(&author.random);
    for (size_t disk = 0; author.status == 0 && disk < SOUND_DISKS; disk++)
        author.status = scenario_add_disk(scenario, disk);
    author.status = first_failure(author.status, scenario_rehearse(scenario, &author.rehearsal));
    write_script(&author, theme);
    scenario_drop_unused_disks(scenario);
    return first_failure(author.status, rehearsal_end(&author.rehearsal));
}
