#include "support/samples.h"

#include <stdio.h>
#include <stdlib.h>

#include "cs3620/format/cs3620.h"
#include "lib/volume/edit.h"
#include "lib/volume/path.h"
#include "support/test.h"

const struct sample samples[] = {
    {"cmput379", "cmput379", 131072, 0},
    {"ecs150", "ecs150", 100 * 4096, 0},
    {"ee442", "ee442", 2146304, 0},
    {"cs3620", "cs3620", 300 * 512, 0},
    {"cs3620 with clusters of 70 bytes", "cs3620", 400 * 70, 70},
    {"cmps111", "cmps111", 160 * 4096, 0},
    {NULL, NULL, 0, 0},
};

struct image sample_blank(const struct sample *sample)
{
    const struct format *format = format_named(sample->format);
    struct disk *disk;
    struct image image;
    EXPECT_OK(disk_open_memory(NULL, (size_t)sample->bytes, &disk));
    if (sample->cluster_bytes != 0)
        EXPECT_OK(
            cs3620_make(disk,
                        (struct cs3620_shape){sample->cluster_bytes, 1,
                                              (uint16_t)(sample->bytes / sample->cluster_bytes)},
                        0));
    else
        EXPECT_OK(format->make(disk, 0));
    EXPECT_OK(disk_commit(disk));
    EXPECT_OK(image_attach(&image, disk, NULL));
    EXPECT(image.format == format);
    return image;
}

void fill_with_noise(uint8_t *bytes, size_t length, struct random *random)
{
    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)(random_next(random) | 1);
}

int add_noise_file(struct volume *volume, node_id directory, const char *name, size_t size,
                   uint64_t seed)
{
    uint8_t *content = malloc(size + 1);
    EXPECT(content != NULL);
    fill_with_noise(content, size, &(struct random){seed});
    node_id id;
    int status = volume_create_file(volume, directory, name, size, &id);
    if (status == 0)
        status = volume->ops->write(volume, id, 0, content, size);
    free(content);
    return status;
}

node_id must_find(struct volume *volume, const char *path)
{
    node_id id;
    EXPECT_OK(path_find(volume, path, &id));
    return id;
}

static void add_directories(struct volume *volume, size_t block_bytes)
{
    node_id outer;
    node_id inner;
    EXPECT_OK(volume_create_directory(volume, ROOT_NODE, "dir", &outer));
    EXPECT_OK(volume_create_directory(volume, outer, "sub", &inner));
    EXPECT_OK(add_noise_file(volume, inner, "deep", 2 * block_bytes, 10));
    EXPECT_OK(volume_create_directory(volume, ROOT_NODE, "many", &outer));
    for (unsigned i = 0; i < 66; i++) {
        char name[16];
        snprintf(name, sizeof name, "m%u", i);
        EXPECT_OK(add_noise_file(volume, outer, name, 9, 100 + i));
    }
}

struct image sample_busy(const struct sample *sample)
{
    struct image image = sample_blank(sample);
    struct volume *volume = image.volume;
    struct usage usage;
    volume->ops->usage(volume, &usage);
    const size_t block = usage.block_bytes;
    EXPECT_OK(add_noise_file(volume, ROOT_NODE, "gap", 2 * block, 1));
    EXPECT_OK(add_noise_file(volume, ROOT_NODE, "one", block - 5, 2));
    EXPECT_OK(add_noise_file(volume, ROOT_NODE, "three", 3 * block, 3));
    EXPECT_OK(add_noise_file(volume, ROOT_NODE, "empty", 0, 4));
    if (image.format->has_directories)
        add_directories(volume, block);
    EXPECT_OK(add_noise_file(volume, ROOT_NODE, "two", block + 1, 5));
    EXPECT_OK(volume_finish(volume, volume_remove(volume, must_find(volume, "gap"))));
    EXPECT_OK(volume_finish(volume, add_noise_file(volume, ROOT_NODE, "split", 5 * block - 9, 6)));
    return image;
}
