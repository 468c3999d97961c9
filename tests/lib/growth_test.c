/* Work that must not grow with the square of the job. It is counted, never timed. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/status.h"
#include "lib/fat/table.h"
#include "lib/inspect/diff.h"
#include "lib/volume/alias.h"
#include "lib/volume/edit.h"
#include "support/machine.h"
#include "support/samples.h"
#include "support/snapshot.h"
#include "support/test.h"

enum { FILES = 500, PLENTY = 1 << 30 };

static void add_files(struct volume *volume, size_t size)
{
    for (unsigned i = 0; i < FILES; i++) {
        char name[16];
        snprintf(name, sizeof name, "f%u", i);
        EXPECT_OK(add_noise_file(volume, ROOT_NODE, name, size, i));
    }
    EXPECT_OK(volume_finish(volume, 0));
}

/* Moves the image to a machine, which counts each read and write down from PLENTY. */
static void start_counting(struct image *image, struct machine *machine)
{
    uint8_t *bytes = disk_bytes(image->disk);
    struct disk *disk;
    machine_start(machine, bytes, (size_t)disk_size(image->disk));
    free(bytes);
    image_close(image);
    EXPECT_OK(machine_open(machine, (struct disk_options){.access = DISK_WRITE}, &disk));
    EXPECT_OK(image_attach(image, disk, NULL));
    machine_plan(machine, MISHAP_ERROR, PLENTY);
}

static unsigned stop_counting(struct image *image, struct machine *machine)
{
    const unsigned steps = PLENTY - machine->steps_left;
    expect_clean(image->volume);
    image_close(image);
    machine_end(machine);
    return steps;
}

TEST(removing_an_entry_does_not_visit_each_sibling_on_the_disk)
{
    struct image image = sample_blank(&(struct sample){"", "cs3620", (FILES + 9) * 2048, 2048});
    struct machine machine;
    add_files(image.volume, 0);
    start_counting(&image, &machine);
    struct volume *volume = image.volume;
    EXPECT_OK(volume_finish(volume, volume_remove(volume, must_find(volume, "f0"))));
    EXPECT(stop_counting(&image, &machine) < FILES / 10);
}

static void count_difference(void *count, struct difference difference)
{
    (void)difference;
    ++*(unsigned *)count;
}

/* Every small file goes on into the chain of a large one, and says that it has `size` bytes. */
static struct image cross_linked(uint32_t size)
{
    struct image image = sample_blank(&(struct sample){"", "cmps111", (2 * FILES + 20) * 4096, 0});
    add_files(image.volume, 1);
    EXPECT_OK(add_noise_file(image.volume, ROOT_NODE, "large", FILES * 4096, 0));
    struct fat *fs = as_fat(image.volume);
    const node_id large = must_find(image.volume, "large");
    for (node_id id = 1; id < large; id++) {
        EXPECT_OK(table_set(fs, fat_node(fs, id)->first, fat_node(fs, large)->first));
        fat_node(fs, id)->size = size;
        EXPECT_OK(fs->dialect->store(fs, id));
    }
    EXPECT_OK(volume_finish(image.volume, 0));
    volume_close(image.volume);
    EXPECT_OK(image_attach(&image, image.disk, NULL));
    return image;
}

TEST(a_small_file_does_not_list_the_long_chain_that_it_runs_into)
{
    struct image image = cross_linked(1);
    const node_id id = must_find(image.volume, "f7");
    uint8_t byte;
    EXPECT_OK(image.volume->ops->read(image.volume, id, 0, &byte, 1));
    EXPECT_EQ(fat_node(as_fat(image.volume), id)->blocks, FILES + 1);
    EXPECT_EQ(fat_node(as_fat(image.volume), id)->lists->chain.count, 1);
    image_close(&image);
}

TEST(diff_does_not_read_a_shared_chain_once_for_each_file)
{
    struct image image = cross_linked(FILES * 4096);
    unsigned differences = 0;
    unsigned files_read = 0;
    EXPECT_OK(diff_volumes(image.volume, image.volume,
                           (struct diff_listener){count_difference, &differences}));
    for (node_id id = 1; id <= FILES; id++)
        files_read += fat_node(as_fat(image.volume), id)->lists->chain.count > 0;
    EXPECT(differences == 0 && files_read > 0 && files_read < FILES / 10);
    image_close(&image);
}

static node_id refuse_to_list(struct volume *volume, node_id directory, uint64_t *cursor)
{
    (void)volume;
    test_fail(__FILE__, __LINE__, "directory %u was listed from %u", directory, (unsigned)*cursor);
}

TEST(a_name_with_a_tilde_is_found_without_listing_its_directory)
{
    struct image image = sample_blank(&(struct sample){"", "ecs150", 20 * 4096, 0});
    struct volume *volume = image.volume;
    struct volume_ops ops = *volume->ops;
    ops.next_child = refuse_to_list;
    volume->ops = &ops;
    EXPECT_OK(add_noise_file(volume, ROOT_NODE, "a/b", 0, 0));
    EXPECT_EQ(alias_lookup(volume, ROOT_NODE, "a_b~1"), 1);
    static const char *const absent[] = {"a~1",    "a_b~0",          "a_b~2",
                                         "a_b~01", "a_b~4294967297", "a_b~"};
    for (size_t i = 0; i < COUNT_OF(absent); i++)
        EXPECT_EQ(alias_lookup(volume, ROOT_NODE, absent[i]), NO_NODE);
    image_close(&image);
}
