/* Seeded random operations on every format, held against a model in memory. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/volume/edit.h"
#include "support/samples.h"
#include "support/snapshot.h"
#include "support/test.h"

enum { THINGS = 160, TOP = 0, STEPS = 500 };

struct thing {
    bool exists, is_directory;
    unsigned parent;
    char name[8];
    uint8_t *content;
    size_t size;
};

struct run {
    struct image image;
    struct volume *volume;
    struct random random;
    uint32_t block_bytes;
    unsigned next_name;
    struct thing things[THINGS];
};

/* NOLINTNEXTLINE(misc-no-recursion): the model has at most THINGS levels */
static node_id node_for(const struct run *run, unsigned index)
{
    if (index == TOP)
        return ROOT_NODE;
    const struct thing *thing = &run->things[index];
    const node_id id =
        run->volume->ops->lookup(run->volume, node_for(run, thing->parent), thing->name);
    EXPECT(id != NO_NODE);
    return id;
}

/* Mostly the top, so that one directory grows large. */
static unsigned pick_directory(struct run *run)
{
    for (unsigned tries = random_below(&run->random, 2) * 30; tries > 0; tries--) {
        const unsigned index = random_below(&run->random, THINGS);
        if (run->things[index].exists && run->things[index].is_directory)
            return index;
    }
    return TOP;
}

static size_t pick_length(struct run *run)
{
    const uint32_t blocks = random_percent(&run->random, 5) ? 40 : random_below(&run->random, 3);
    return blocks * run->block_bytes +
           (random_percent(&run->random, 30) ? 0 : random_below(&run->random, run->block_bytes));
}

static void set_size(struct thing *thing, size_t size)
{
    thing->content = realloc(thing->content, size + 1);
    EXPECT(thing->content != NULL);
    if (size > thing->size)
        memset(thing->content + thing->size, 0, size - thing->size);
    thing->size = size;
}

static bool is_within(const struct run *run, unsigned index, unsigned directory)
{
    while (index != TOP && index != directory)
        index = run->things[index].parent;
    return index == directory;
}

/* Commits, unless there was no room. Returns whether it did. */
static bool finish(struct run *run, int status)
{
    if (status != -ERR_NO_BLOCKS && status != -ERR_NO_RUN && status != -ERR_NO_ENTRIES)
        EXPECT_OK(status);
    EXPECT_EQ(volume_finish(run->volume, status), status);
    return status == 0;
}

static void create(struct run *run, struct thing *thing)
{
    const uint64_t seed = random_next(&run->random);
    const size_t size = pick_length(run);
    thing->parent = pick_directory(run);
    thing->is_directory = run->image.format->has_directories && random_percent(&run->random, 12);
    snprintf(thing->name, sizeof thing->name, "n%u", run->next_name++);
    const node_id directory = node_for(run, thing->parent);
    node_id id;
    thing->exists = finish(
        run, thing->is_directory ? volume_create_directory(run->volume, directory, thing->name, &id)
                                 : add_noise_file(run->volume, directory, thing->name, size, seed));
    set_size(thing, thing->is_directory ? 0 : size);
    fill_with_noise(thing->content, thing->size, &(struct random){seed});
    if (run->volume->ops->resize == NULL && !thing->is_directory)
        set_size(thing, max_u64(divide_up(size, run->block_bytes), 1) * run->block_bytes);
}

static void remove_thing(struct run *run, unsigned index)
{
    EXPECT(finish(run, volume_remove_tree(run->volume, node_for(run, index))));
    for (unsigned other = 1; other < THINGS; other++)
        run->things[other].exists = run->things[other].exists && !is_within(run, other, index);
}

static void write_some(struct run *run, unsigned index)
{
    struct thing *thing = &run->things[index];
    const size_t offset = random_below(&run->random, (uint32_t)thing->size + 2 * run->block_bytes);
    const size_t length = pick_length(run) + 1;
    uint8_t *bytes = malloc(length);
    EXPECT(bytes != NULL);
    fill_with_noise(bytes, length, &run->random);
    size_t written;
    if (finish(run, volume_write_some(run->volume, node_for(run, index), offset, bytes, length,
                                      &written))) {
        set_size(thing, max_u64(thing->size, offset + written));
        memcpy(thing->content + offset, bytes, written);
    }
    struct usage usage;
    run->volume->ops->usage(run->volume, &usage);
    EXPECT(written == length || written == 0 || usage.free_blocks == 0);
    free(bytes);
}

static void rename_thing(struct run *run, unsigned index)
{
    struct thing *thing = &run->things[index];
    struct thing *victim = &run->things[random_between(&run->random, 1, THINGS - 1)];
    const bool replaces =
        victim != thing && victim->exists && !victim->is_directory && !thing->is_directory;
    struct thing moved = *thing;
    moved.parent = replaces ? victim->parent : pick_directory(run);
    if (replaces)
        memcpy(moved.name, victim->name, sizeof moved.name);
    else
        snprintf(moved.name, sizeof moved.name, "r%u", run->next_name++);

    const int status =
        volume_rename(run->volume, node_for(run, index), node_for(run, moved.parent), moved.name);
    if (is_within(run, moved.parent, index)) {
        EXPECT_EQ(status, -ERR_INTO_ITSELF);
    } else if (finish(run, status)) {
        *thing = moved;
        victim->exists = victim->exists && !replaces;
    }
}

static void change_and_undo(struct run *run, unsigned index)
{
    const node_id id = node_for(run, index);
    if (volume_rename(run->volume, id, ROOT_NODE, "temp") == 0) {
        EXPECT_OK(volume_remove_tree(run->volume, id));
        add_noise_file(run->volume, ROOT_NODE, "new", pick_length(run), 1);
    }
    EXPECT_EQ(volume_finish(run->volume, -EIO), -EIO);
}

static void take_step(struct run *run)
{
    const unsigned index = random_between(&run->random, 1, THINGS - 1);
    const unsigned roll = random_below(&run->random, 100);
    struct thing *thing = &run->things[index];
    if (!thing->exists) {
        create(run, thing);
    } else if (roll < 25) {
        remove_thing(run, index);
    } else if (roll < 45) {
        rename_thing(run, index);
    } else if (roll < 52) {
        change_and_undo(run, index);
    } else if (roll < 56 || thing->is_directory || run->volume->ops->resize == NULL) {
        EXPECT(roll >= 60 || finish(run, run->volume->ops->defrag(run->volume)));
    } else if (roll < 85) {
        write_some(run, index);
    } else {
        const size_t size = pick_length(run);
        if (finish(run, run->volume->ops->resize(run->volume, node_for(run, index), size)))
            set_size(thing, size);
    }
}

static void expect_model(struct run *run)
{
    uint32_t count = 0;
    for (unsigned index = 1; index < THINGS; index++) {
        const struct thing *thing = &run->things[index];
        if (!thing->exists)
            continue;
        count++;
        const node_id id = node_for(run, index);
        EXPECT_EQ(volume_stat(run->volume, id).is_directory, thing->is_directory);
        if (thing->is_directory)
            continue;
        uint8_t *bytes = malloc(thing->size + 1);
        EXPECT(bytes != NULL);
        EXPECT_EQ(volume_stat(run->volume, id).size, thing->size);
        EXPECT_OK(run->volume->ops->read(run->volume, id, 0, bytes, thing->size));
        EXPECT(memcmp(bytes, thing->content, thing->size) == 0);
        free(bytes);
    }
    struct usage usage;
    run->volume->ops->usage(run->volume, &usage);
    EXPECT_EQ(usage.entries, count);
}

static void run_seed(const struct sample *sample, unsigned seed)
{
    struct run run = {.image = sample_blank(sample), .random = {seed}};
    struct usage blank;
    struct usage emptied;
    run.volume = run.image.volume;
    run.volume->ops->usage(run.volume, &blank);
    run.block_bytes = blank.block_bytes;
    for (unsigned step = 1; step <= STEPS; step++) {
        test_context("%s, seed %u, step %u", sample->name, seed, step);
        take_step(&run);
        expect_clean(run.volume);
        if (step % 50 != 0)
            continue;
        expect_model(&run);
        if (step % 250 == 0) {
            volume_close(run.volume);
            EXPECT_OK(run.image.format->open(run.image.disk, &run.image.volume));
            run.volume = run.image.volume;
            expect_model(&run);
        }
    }
    for (unsigned index = 1; index < THINGS; index++) {
        if (run.things[index].exists)
            remove_thing(&run, index);
        free(run.things[index].content);
    }
    run.volume->ops->usage(run.volume, &emptied);
    EXPECT_EQ(emptied.free_blocks, blank.free_blocks);
    image_close(&run.image);
}

TEST(every_format_follows_the_model)
{
    for (const struct sample *sample = samples; sample->name != NULL; sample++) {
        for (unsigned seed = 0; seed < test_rounds(10); seed++)
            run_seed(sample, seed);
    }
}
