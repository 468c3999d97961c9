/* Every operation that writes is atomic, on every format. */
#include <stdio.h>

#include "lib/base/hash.h"
#include "lib/base/status.h"
#include "lib/volume/edit.h"
#include "support/mishaps.h"
#include "support/samples.h"
#include "support/snapshot.h"
#include "support/test.h"

struct change {
    const char *name;
    int (*make)(struct volume *volume);
    bool needs_directories, needs_lengths, needs_damage;
};

static int put(struct volume *volume)
{
    return add_noise_file(volume, ROOT_NODE, "new", 5000, 7);
}

static int replace(struct volume *volume)
{
    const int status = volume_remove(volume, must_find(volume, "two"));
    return status == 0 ? add_noise_file(volume, ROOT_NODE, "two", 5000, 8) : status;
}

static int overwrite(struct volume *volume)
{
    uint8_t bytes[150];
    fill_with_noise(bytes, sizeof bytes, &(struct random){9});
    return volume->ops->write(volume, must_find(volume, "three"), 30, bytes, sizeof bytes);
}

static int grow(struct volume *volume)
{
    return volume->ops->resize(volume, must_find(volume, "one"), 9000);
}

static int remove_file(struct volume *volume)
{
    return volume_remove(volume, must_find(volume, "three"));
}

static int rename_over(struct volume *volume)
{
    return volume_rename(volume, must_find(volume, "one"), ROOT_NODE, "two");
}

static int make_directory(struct volume *volume)
{
    node_id id;
    return volume_create_directory(volume, must_find(volume, "dir"), "new", &id);
}

static int move_directory(struct volume *volume)
{
    return volume_rename(volume, must_find(volume, "dir/sub"), must_find(volume, "many"), "sub");
}

static int remove_tree(struct volume *volume)
{
    return volume_remove_tree(volume, must_find(volume, "dir"));
}

static int defrag(struct volume *volume)
{
    /* Without the large directory, or there would be thousands of steps to strike. */
    const node_id many = volume->ops->lookup(volume, ROOT_NODE, "many");
    const int status = many != NO_NODE ? volume_remove_tree(volume, many) : 0;
    return status == 0 ? volume->ops->defrag(volume) : status;
}

static int repair(struct volume *volume)
{
    struct report changes = {0};
    const int status = volume->ops->repair(volume, &changes);
    report_free(&changes);
    return status;
}

static const struct change changes[] = {
    {.name = "put", .make = put},
    {.name = "replace", .make = replace},
    {.name = "overwrite", .make = overwrite},
    {.name = "grow", .make = grow, .needs_lengths = true},
    {.name = "remove", .make = remove_file},
    {.name = "rename", .make = rename_over},
    {.name = "mkdir", .make = make_directory, .needs_directories = true},
    {.name = "move", .make = move_directory, .needs_directories = true},
    {.name = "remove a tree", .make = remove_tree, .needs_directories = true},
    {.name = "defrag", .make = defrag},
    {.name = "repair", .make = repair, .needs_damage = true},
};

struct job {
    const struct format *format;
    const struct change *change;
};

static bool run(struct disk *disk, const void *context)
{
    const struct job *job = context;
    struct volume *volume;
    if (job->format->open(disk, &volume) != 0)
        return false;
    int status = job->change->make(volume);
    if (status == 0 || !job->change->needs_damage)
        status = volume_finish(volume, status);
    volume_close(volume);
    return status == 0;
}

/* Free blocks do not count: a crash may leave data in them. */
static uint64_t digest(struct disk *disk, const void *context)
{
    const struct job *job = context;
    struct volume *volume;
    EXPECT_OK(job->format->open(disk, &volume));
    struct snapshot snapshot = snapshot_take(volume);
    uint64_t hash = damage_count(volume) + disk_size(disk);
    for (size_t i = 0; i < snapshot.entries.count; i++) {
        const struct snapshot_entry *entry = &snapshot.entries.items[i];
        hash = hash_bytes(hash + entry->content, entry->path, strlen(entry->path)) +
               volume_stat(volume, entry->id).first_block;
    }
    snapshot_free(&snapshot);
    volume_close(volume);
    return hash;
}

/* Loses an entry, whose blocks repair then has to bring back, and cuts the image's end off. */
static void damage(struct image *image)
{
    struct region region;
    uint64_t offset = 0;
    for (;; offset = region.end) {
        EXPECT_OK(image->volume->ops->describe(image->volume, offset, &region));
        if (region.field_count > 0 && strstr(region.subject, "`three`") != NULL)
            break;
    }
    EXPECT_OK(disk_zero(image->disk, region.start, region.end - region.start));
    EXPECT_OK(disk_resize(image->disk, disk_size(image->disk) - 100));
    EXPECT_OK(disk_commit(image->disk));
}

static unsigned try_change(const struct sample *sample, const struct change *change)
{
    struct image image = sample_busy(sample);
    unsigned states = 0;
    char name[100];
    snprintf(name, sizeof name, "%s on %s", change->name, sample->name);
    if (change->needs_damage)
        damage(&image);
    if ((image.format->has_directories || !change->needs_directories) &&
        (image.volume->ops->resize != NULL || !change->needs_lengths))
        states =
            expect_atomic(image.disk, &(struct operation){name, run, digest,
                                                          &(struct job){image.format, change}});
    image_close(&image);
    return states;
}

TEST(every_change_to_every_format_survives_a_mishap_at_every_step)
{
    unsigned states = 0;
    for (const struct sample *sample = samples; sample->name != NULL; sample++) {
        for (size_t i = 0; i < COUNT_OF(changes); i++)
            states += try_change(sample, &changes[i]);
    }
    test_figure("%u states", states);
}
