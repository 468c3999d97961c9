/* Seeded damage to FAT images, and then repair. */
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/fat/table.h"
#include "support/samples.h"
#include "support/snapshot.h"
#include "support/test.h"

/* A busy image, read back so that the engine knows who owns each block. */
struct victim {
    struct image image;
    const struct fat *fs;
    size_t size;
    uint8_t *original, *bytes;
    struct snapshot files;
    uint32_t used_end; /* no block from here on is in use */
};

static bool victim_of(const struct sample *sample, struct victim *victim)
{
    if (format_named(sample->format)->rules.table != fat_rules)
        return false;
    struct image busy = sample_busy(sample);
    victim->size = (size_t)sample->bytes;
    victim->original = disk_bytes(busy.disk);
    victim->bytes = disk_bytes(busy.disk);
    victim->image = image_of_bytes(victim->original, victim->size, busy.format);
    image_close(&busy);
    victim->fs = as_fat(victim->image.volume);
    victim->files = snapshot_take(victim->image.volume);
    for (victim->used_end = victim->fs->geometry.block_count;
         victim->fs->links[victim->used_end - 1] == LINK_FREE;)
        victim->used_end--;
    return true;
}

static void victim_free(struct victim *victim)
{
    snapshot_free(&victim->files);
    image_close(&victim->image);
    free(victim->original);
    free(victim->bytes);
}

static uint32_t pick_block(const struct victim *victim, struct random *random)
{
    return random_between(random, victim->fs->geometry.first_block, victim->used_end + 1);
}

/* Returns the block whose entry it changed. */
static uint32_t damage_link(struct victim *victim, struct random *random)
{
    const struct fat *fs = victim->fs;
    const uint32_t block = pick_block(victim, random);
    const uint32_t choices[] = {LINK_FREE, LINK_END, block, 0xFFF0, pick_block(victim, random)};
    const uint32_t link = choices[min_u64(random_below(random, 8), COUNT_OF(choices) - 1)];
    table_encode_link(fs, link,
                      victim->bytes + fs->geometry.table_offset + block * fs->dialect->link_bytes);
    return block;
}

static bool is_within(struct volume *volume, node_id id, node_id directory)
{
    while (id != NO_NODE && id != directory)
        id = volume_stat(volume, id).parent;
    return id == directory && directory != NO_NODE;
}

TEST(one_bad_link_never_changes_another_file)
{
    struct victim victim;
    for (const struct sample *sample = samples; sample->name != NULL; sample++) {
        if (!victim_of(sample, &victim))
            continue;
        for (unsigned seed = 0; seed < test_rounds(600); seed++) {
            struct random random = {seed};
            memcpy(victim.bytes, victim.original, victim.size);
            const uint32_t block = damage_link(&victim, &random);
            const node_id hit = fat_owner(victim.fs, block);
            struct image image = image_of_bytes(victim.bytes, victim.size, victim.image.format);
            test_context("%s, seed %u, block %u", sample->name, seed, block);
            if (damage_count(image.volume) > 0)
                expect_repaired(&image);
            struct snapshot after = snapshot_take(image.volume);
            for (size_t i = 0; i < victim.files.entries.count; i++) {
                const struct snapshot_entry *file = &victim.files.entries.items[i];
                test_context("%s, seed %u, block %u, %s", sample->name, seed, block, file->path);
                /* What was in a directory that was hit may come back under another path. */
                EXPECT(file->id == hit ||
                       snapshot_has(&after, file, !is_within(victim.image.volume, file->id, hit)));
            }
            snapshot_free(&after);
            image_close(&image);
        }
        victim_free(&victim);
    }
}

/* A byte that some entry uses, or one near it. */
static size_t pick_entry_byte(const struct victim *victim, struct random *random)
{
    const struct fat *fs = victim->fs;
    if (!fat_has_directories(fs))
        return fs->geometry.root_offset +
               random_below(random,
                            (uint32_t)(fs->geometry.data_offset - fs->geometry.root_offset) / 16);
    for (;;) {
        const uint32_t block = pick_block(victim, random);
        const node_id owner = fat_owner(fs, block);
        if (owner != NO_NODE && (fat_node(fs, owner)->is_directory || random_percent(random, 3)))
            return fat_block_offset(fs, block) +
                   random_below(random, (uint32_t)min_u64(fs->geometry.block_bytes,
                                                          32U << random_below(random, 5)));
    }
}

static void damage_somehow(struct victim *victim, struct random *random)
{
    const size_t at = pick_entry_byte(victim, random);
    const size_t from = pick_entry_byte(victim, random);
    const unsigned roll = random_below(random, 100);
    if (roll < 30)
        damage_link(victim, random);
    else if (roll < 55)
        victim->bytes[at] ^= (uint8_t)(1U << random_below(random, 8));
    else if (roll < 80)
        victim->bytes[at & ~1UL] = (uint8_t)pick_block(victim, random);
    else if (roll < 88)
        memmove(victim->bytes + (at & ~63UL), victim->bytes + (from & ~63UL), 64);
    else if (roll < 94)
        memset(victim->bytes + at, 0, 64);
    else if (roll < 98)
        fill_with_noise(victim->bytes + at, 300, random);
    else
        victim->bytes[random_below(random, 24)] ^= (uint8_t)(1U << random_below(random, 8));
}

static void expect_one_repair_enough(const struct victim *victim, size_t size)
{
    struct disk *disk;
    struct image image;
    EXPECT_OK(disk_open_memory(victim->bytes, size, &disk));
    const int status = image_attach(&image, disk, victim->image.format);
    if (status == -ERR_FOREIGN || status == -ERR_OVER_LIMIT)
        return;
    EXPECT_OK(status);
    struct snapshot readable = snapshot_take(image.volume);
    snapshot_free(&readable);
    if (damage_count(image.volume) > 0 && !image.volume->has_bad_superblock)
        expect_repaired(&image);
    if (!image.volume->has_bad_superblock) {
        struct snapshot before = snapshot_take(image.volume);
        EXPECT_OK(volume_finish(image.volume, image.volume->ops->defrag(image.volume)));
        expect_clean(image.volume);
        struct snapshot after = snapshot_take(image.volume);
        for (size_t i = 0; i < before.entries.count; i++)
            EXPECT(snapshot_has(&after, &before.entries.items[i], true));
        snapshot_free(&before);
        snapshot_free(&after);
    }
    image_close(&image);
}

TEST(any_damage_is_clean_after_one_repair)
{
    struct victim victim;
    for (const struct sample *sample = samples; sample->name != NULL; sample++) {
        if (!victim_of(sample, &victim))
            continue;
        for (unsigned seed = 0; seed < test_rounds(600); seed++) {
            test_context("%s, seed %u", sample->name, seed);
            struct random random = {seed};
            memcpy(victim.bytes, victim.original, victim.size);
            for (unsigned blows = 1U << random_below(&random, 7); blows > 0; blows--)
                damage_somehow(&victim, &random);
            const uint32_t cut =
                random_below(&random, (uint32_t)fat_block_offset(victim.fs, victim.used_end));
            expect_one_repair_enough(&victim, seed % 10 == 0 ? cut : victim.size);
        }
        victim_free(&victim);
    }
}

/* Where the field with this label lies in the entry whose subject has this text. */
static size_t field_offset(const struct victim *victim, const char *subject, const char *label)
{
    struct volume *volume = victim->image.volume;
    struct region region;
    for (uint64_t offset = 0;; offset = region.end) {
        EXPECT(offset < victim->size);
        EXPECT_OK(volume->ops->describe(volume, offset, &region));
        for (unsigned i = 0; strstr(region.subject, subject) != NULL && i < region.field_count;
             i++) {
            if (strcmp(region.fields[i].label, label) == 0)
                return (size_t)region.start + region.fields[i].at;
        }
    }
}

TEST(a_directory_that_is_called_a_file_comes_back_to_the_byte)
{
    static const char *const names[] = {"`dir`", "`sub`", "`many`"};
    const struct sample *sample = samples;
    while (strcmp(sample->format, "cmps111") != 0)
        sample++;
    struct victim victim;
    EXPECT(victim_of(sample, &victim));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        test_context("%s", names[i]);
        memcpy(victim.bytes, victim.original, victim.size);
        victim.bytes[field_offset(&victim, names[i], "flags")] ^= 1;
        struct image image = image_of_bytes(victim.bytes, victim.size, victim.image.format);
        expect_repaired(&image);
        EXPECT_OK(disk_read(image.disk, 0, victim.bytes, victim.size));
        EXPECT(memcmp(victim.bytes, victim.original, victim.size) == 0);
        image_close(&image);
    }
    victim_free(&victim);
}
