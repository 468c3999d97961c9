#include "fuzz/mutant.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/disk/create.h"
#include "lib/fat/fat.h"
#include "support/snapshot.h"
#include "support/test.h"

enum { MOST_SAMPLES = 16, SLATE_BYTES = 32 << 20, LIBRARY_EDITS = 7 };

/* A failed expectation aborts, which libFuzzer reports with its input. */
void test_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: ", file, line);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    abort();
}

uint8_t take_byte(struct input *input)
{
    if (input->length == 0)
        return 0;
    input->length--;
    return *input->bytes++;
}

const struct sample *take_sample(struct input *input, const char *format)
{
    const struct sample *fitting[MOST_SAMPLES];
    size_t count = 0;
    for (const struct sample *sample = samples; sample->name != NULL; sample++) {
        if (format == NULL || strcmp(sample->format, format) == 0)
            fitting[count++] = sample;
    }
    EXPECT(count > 0);
    return fitting[take_byte(input) % count];
}

struct original {
    struct image image;
    uint8_t *bytes;
    ARRAY(uint32_t) field_bytes; /* their offsets */
};

static const struct original *original_for(const struct sample *sample)
{
    enum { ENOUGH_BLANKS = 8, SIGNATURE_BYTES = 16 };
    static struct original originals[MOST_SAMPLES];
    struct original *original = &originals[sample - samples];
    if (original->bytes != NULL)
        return original;
    struct image busy = sample_busy(sample);
    original->bytes = disk_bytes(busy.disk);
    original->image = image_of_bytes(original->bytes, (size_t)sample->bytes, busy.format);
    image_close(&busy);

    struct volume *volume = original->image.volume;
    struct region region;
    for (uint64_t offset = 0, blanks = 0; offset < sample->bytes; offset = region.end) {
        EXPECT_OK(volume->ops->describe(volume, offset, &region));
        blanks = region.is_blank ? blanks + 1 : 0;
        for (uint64_t at = offset; (region.field_count > 0 || at < SIGNATURE_BYTES) &&
                                   blanks < ENOUGH_BLANKS && at < region.end;
             at++)
            EXPECT_OK(ARRAY_PUSH(&original->field_bytes, (uint32_t)at));
    }
    return original;
}

struct volume *original_of(const struct sample *sample)
{
    return original_for(sample)->image.volume;
}

/* A slate is a device on a buffer that is never freed. Getting fresh memory for each mutant would
 * take most of the time. */

static int slate_read(struct device *device, uint64_t offset, void *bytes, size_t length)
{
    memcpy(bytes, device->window + offset, length);
    return 0;
}

static int slate_resize(struct device *device, uint64_t size)
{
    if (size > device->window_capacity)
        return -EFBIG;
    if (size > device->size)
        memset(device->window + device->size, 0, (size_t)(size - device->size));
    return 0;
}

static int slate_write(struct device *device, uint64_t offset, const void *bytes, size_t length)
{
    const int status = slate_resize(device, offset + length);
    if (status == 0)
        memcpy(device->window + offset, bytes, length);
    return status;
}

static int slate_do_nothing(struct device *device)
{
    (void)device;
    return 0;
}

enum slate { FOR_IMAGE, FOR_JOURNAL };

static struct device *empty_slate(enum slate which)
{
    static const struct device_ops ops = {.read = slate_read,
                                          .write = slate_write,
                                          .resize = slate_resize,
                                          .sync = slate_do_nothing,
                                          .close = slate_do_nothing};
    static uint8_t windows[2][SLATE_BYTES];
    static struct device slates[2];
    slates[which] =
        (struct device){.ops = &ops, .window = windows[which], .window_capacity = SLATE_BYTES};
    return &slates[which];
}

bool take_mutant(struct input *input, const struct sample *sample, size_t most_edits,
                 struct image *image)
{
    const struct original *original = original_for(sample);
    const bool is_cut = take_byte(input) >= 0xF0;
    const unsigned kept = take_byte(input);
    struct device *slate = empty_slate(FOR_IMAGE);
    EXPECT_OK(device_write(slate, 0, original->bytes,
                           (size_t)sample->bytes * (is_cut ? kept : 256) / 256));
    for (; most_edits > 0 && input->length > 0; most_edits--) {
        const unsigned low = take_byte(input);
        const unsigned which = low | (unsigned)take_byte(input) << 8;
        slate->window[original->field_bytes.items[which % original->field_bytes.count]] =
            take_byte(input);
    }
    struct disk *disk;
    EXPECT_OK(disk_attach(slate, empty_slate(FOR_JOURNAL),
                          (struct disk_options){.access = DISK_WRITE}, &disk));
    return image_attach(image, disk, original->image.format) == 0;
}

/* One that claims to be huge would be extended to that size by the first change. */
static bool fits_the_slate(struct volume *volume)
{
    return volume->ops != &fat_ops || as_fat(volume)->geometry.image_bytes <= SLATE_BYTES / 4;
}

void expect_mendable(struct image *image)
{
    if (image->volume->has_bad_superblock || !fits_the_slate(image->volume))
        return;
    if (damage_count(image->volume) > 0)
        expect_repaired(image);
    struct volume *volume = image->volume;
    volume_finish(volume, add_noise_file(volume, ROOT_NODE, "fuzz", 700, 1));
    EXPECT_OK(volume_finish(volume, volume->ops->defrag(volume)));
    expect_clean(volume);
}

void use_mutant_file(struct input *input, const char *format, const char *path,
                     void (*use)(struct input *input))
{
    const struct sample *sample = take_sample(input, format);
    struct image image;
    if (!take_mutant(input, sample, take_byte(input) % (LIBRARY_EDITS + 1), &image))
        return;
    const bool was_clean = damage_count(image.volume) == 0;
    const bool is_usable = fits_the_slate(image.volume);
    EXPECT_OK(disk_save_copy(image.disk, path, true, false));
    image_close(&image);
    if (!is_usable)
        return;

    use(input);

    const struct disk_options in_memory = {.access = DISK_TRIAL};
    if (image_open(&image, path, format_named(format), in_memory) != 0) {
        EXPECT(!was_clean);
        return;
    }
    if (was_clean)
        expect_clean(image.volume);
    else
        expect_mendable(&image);
    image_close(&image);
}
