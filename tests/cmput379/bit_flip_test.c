/* Tests the repair of CMPUT 379 superblocks that have flipped bits or random bytes. */
#include <stdlib.h>

#include "cmput379/format/cmput379.h"
#include "lib/base/random.h"
#include "support/simulation.h"
#include "support/snapshot.h"
#include "support/test.h"

enum { SUPERBLOCK_BITS = BLOCK_BYTES * 8, LIST_BITS = FREE_LIST_BYTES * 8 };

/* How to fill a test disk. */
struct recipe {
    const char *name;
    unsigned largest_file;
    unsigned creations;
    unsigned percent_deleted;
    unsigned percent_written;
};

static const struct recipe recipes[] = {
    {"mixed files, with holes", 8, 40, 25, 100},
    {"small files, full disk", 3, 110, 0, 100},
    {"full inode table", 1, 140, 0, 100},
    {"large files, half their blocks blank", 20, 16, 20, 50},
};

static void create_and_fill(struct simulation *run, const struct recipe *recipe, unsigned number,
                            struct random *random)
{
    const unsigned size = random_between(random, 1, recipe->largest_file);
    if (!simulation_run(run, "C f%u %u", number, size))
        return;
    for (unsigned block = 0; block < size; block++) {
        if (block == 0 || random_percent(random, recipe->percent_written))
            EXPECT(
                simulation_run(run, "B file %u block %u\nW f%u %u", number, block, number, block));
    }
}

/* Returns the bytes of a disk filled by this recipe. The caller frees them. */
static uint8_t *filled_disk(const struct recipe *recipe)
{
    struct random random = {recipe->creations};
    struct disk *disk = disk_after("");
    struct simulation run;
    simulation_start(&run, disk);
    for (unsigned number = 0; number < recipe->creations; number++) {
        const unsigned roll = random_below(&random, 100);
        if (roll < 15)
            simulation_run(&run, "C d%u 0\nY d%u", number, number);
        else
            create_and_fill(&run, recipe, number, &random);
        if (roll > 85)
            EXPECT(simulation_run(&run, "Y .."));
        if (random_percent(&random, recipe->percent_deleted))
            simulation_run(&run, "D f%u", number - random_below(&random, 4));
    }
    simulation_end(&run);
    uint8_t *bytes = disk_bytes(disk);
    disk_close(disk);
    return bytes;
}

/* An undamaged disk, and the files on it. */
struct test_disk {
    uint8_t *bytes;
    struct snapshot files;
};

static struct test_disk test_disk_create(const struct recipe *recipe)
{
    struct test_disk original = {.bytes = filled_disk(recipe)};
    struct image image = image_of_bytes(original.bytes, IMAGE_BYTES, &cmput379_format);
    original.files = snapshot_take(image.volume);
    image_close(&image);
    return original;
}

static void test_disk_free(struct test_disk *original)
{
    snapshot_free(&original->files);
    free(original->bytes);
}

struct outcome {
    bool detected;
    bool all_intact;    /* every file's data is still there, under any name */
    bool others_intact; /* the same, for the files whose inodes had no bit flipped */
    bool identical;     /* the repaired image equals the original */
};

static struct outcome flip_and_repair(const struct test_disk *original, const unsigned *bits,
                                      size_t count)
{
    struct image image = image_of_bytes(original->bytes, IMAGE_BYTES, &cmput379_format);
    struct cmput379 *fs = as_cmput379(image.volume);
    bool flipped[INODE_COUNT + 1] = {false};
    for (size_t i = 0; i < count; i++) {
        ((uint8_t *)&fs->super)[bits[i] / 8] ^= (uint8_t)(1U << bits[i] % 8);
        flipped[bits[i] < LIST_BITS ? ROOT_NODE : node_of_inode((bits[i] - LIST_BITS) / 64)] = true;
    }
    fs->changed = true;
    EXPECT_OK(volume_finish(image.volume, 0));

    struct outcome outcome = {damage_count(image.volume) > 0, true, true, false};
    if (outcome.detected) {
        expect_repaired(&image);
        uint8_t *bytes = disk_bytes(image.disk);
        outcome.identical = memcmp(bytes, original->bytes, IMAGE_BYTES) == 0;
        free(bytes);
    }
    if (outcome.detected && !outcome.identical) {
        struct snapshot after = snapshot_take(image.volume);
        for (size_t i = 0; i < original->files.entries.count; i++) {
            const struct snapshot_entry *file = &original->files.entries.items[i];
            const bool intact = file->is_directory || snapshot_has(&after, file, false);
            outcome.all_intact &= intact;
            outcome.others_intact &= intact || flipped[file->id];
        }
        snapshot_free(&after);
    }
    image_close(&image);
    return outcome;
}

static bool is_in_list_or_used_inode(const uint8_t *bytes, unsigned bit)
{
    struct superblock super;
    memcpy(&super, bytes, sizeof super);
    return bit < LIST_BITS || inode_get(&super, (bit - LIST_BITS) / 64).used;
}

TEST(every_single_flip_is_repaired)
{
    const unsigned stride = test_stride();
    for (size_t r = 0; r < COUNT_OF(recipes); r++) {
        struct test_disk original = test_disk_create(&recipes[r]);
        unsigned detected = 0;
        unsigned intact = 0;
        unsigned exact = 0;
        for (unsigned bit = 0; bit < SUPERBLOCK_BITS; bit += stride) {
            test_context("%s, bit %u", recipes[r].name, bit);
            const struct outcome outcome = flip_and_repair(&original, &bit, 1);
            EXPECT(outcome.others_intact);
            if (!is_in_list_or_used_inode(original.bytes, bit)) {
                EXPECT(outcome.identical);
            } else if (outcome.detected) {
                detected++;
                intact += outcome.all_intact;
                exact += outcome.identical;
            }
        }
        test_figure("%s: %u detected, %.1f%% intact, %.1f%% exact", recipes[r].name, detected,
                    100.0 * intact / detected, 100.0 * exact / detected);
        EXPECT(stride > 1 || intact * 100 >= detected * 95);
        test_disk_free(&original);
    }
}

TEST(several_flips_are_repaired)
{
    static const unsigned counts[] = {2, 8, 32};
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        unsigned detected = 0;
        unsigned intact = 0;
        unsigned others_intact = 0;
        for (size_t r = 0; r < COUNT_OF(recipes); r++) {
            struct test_disk original = test_disk_create(&recipes[r]);
            for (unsigned seed = 0; seed < test_rounds(100); seed++) {
                test_context("%s, %u flips, seed %u", recipes[r].name, counts[c], seed);
                struct random random = {seed};
                unsigned bits[32];
                for (unsigned i = 0; i < counts[c]; i++)
                    bits[i] = random_below(&random, SUPERBLOCK_BITS);
                const struct outcome outcome = flip_and_repair(&original, bits, counts[c]);
                detected += outcome.detected;
                intact += outcome.detected && outcome.all_intact;
                others_intact += outcome.detected && outcome.others_intact;
            }
            test_disk_free(&original);
        }
        test_figure("%u flips: %u detected, %.1f%% intact, %.1f%% with undamaged files intact",
                    counts[c], detected, 100.0 * intact / detected,
                    100.0 * others_intact / detected);
    }
}

TEST(any_superblock_is_clean_after_one_repair)
{
    /* Each mask makes the random bytes look more or less like valid inodes. */
    static const uint64_t masks[] = {UINT64_MAX, 0xFF7F830000000003, 0x837FFF00000000FF,
                                     0x8703810000002E2E, 0};
    for (size_t r = 0; r < COUNT_OF(recipes); r++) {
        uint8_t *original = filled_disk(&recipes[r]);
        for (unsigned seed = 0; seed < test_rounds(250); seed++) {
            test_context("%s, seed %u", recipes[r].name, seed);
            struct random random = {seed * COUNT_OF(recipes) + r};
            static uint8_t bytes[IMAGE_BYTES];
            const unsigned share = random_between(&random, 1, 120);
            const uint64_t in_use =
                random_percent(&random, 50) ? (uint64_t)FLAG_BIT << 8 * SIZE_AT : 0;
            memcpy(bytes, original, sizeof bytes);
            for (size_t at = 0; at < BLOCK_BYTES; at += INODE_BYTES) {
                if (random_percent(&random, share))
                    put_le64(bytes + at,
                             (random_next(&random) & masks[seed % COUNT_OF(masks)]) | in_use);
            }
            const size_t size = seed % 7 == 0 ? random_below(&random, IMAGE_BYTES) : IMAGE_BYTES;
            struct image image = image_of_bytes(bytes, size, &cmput379_format);
            if (damage_count(image.volume) > 0)
                expect_repaired(&image);
            image_close(&image);
        }
        free(original);
    }
}
