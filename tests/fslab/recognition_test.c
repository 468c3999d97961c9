/* Which format an image is taken for, over formats, contents, lengths and damage. */
#include <stdlib.h>

#include "cmput379/format/cmput379.h"
#include "ee442/format/ee442.h"
#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "support/samples.h"
#include "support/simulation.h"
#include "support/snapshot.h"
#include "support/test.h"

enum { LONGEST = EE442_IMAGE_BYTES + 1024 };

static const size_t lengths[] = {1024,   20000,  49152,  65536,  130048, 131071,
                                 131072, 131073, 132096, 262144, 500000, EE442_IMAGE_BYTES,
                                 LONGEST};

/* The format of the first `length` bytes, or NULL if it is unknown, unclear or foreign. */
static const struct format *recognised(const uint8_t *bytes, size_t length)
{
    struct disk *disk;
    struct image found;
    EXPECT_OK(disk_open_memory(bytes, length, &disk));
    const int status = format_recognise(formats, disk, &found);
    EXPECT(status == 0 || status == -ERR_UNKNOWN_FORMAT || status == -ERR_FOREIGN);
    disk_close(disk);
    return status == 0 ? found.format : NULL;
}

/* The disk's bytes and then zeros, up to the longest length. Free it. */
static uint8_t *padded_bytes(struct disk *disk)
{
    uint8_t *bytes = malloc(LONGEST);
    EXPECT(bytes != NULL);
    EXPECT_OK(disk_read(disk, 0, bytes, LONGEST));
    return bytes;
}

static void flip_bit(uint8_t *bytes, unsigned bit)
{
    bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
}

TEST(a_cmput379_disk_is_recognised_at_any_length)
{
    static const char *const scripts[] = {
        "",
        "C d 0",
        "C a 3",
        "C a 31",
        "C a 127",
        "C essay 40\nB precious\nW essay 0\nW essay 15\nW essay 30",
        "C a 60\nC d 0\nY d\nC b 67\nB text\nW b 66",
    };
    for (size_t s = 0; s < COUNT_OF(scripts); s++) {
        struct disk *disk = disk_after(scripts[s]);
        uint8_t *bytes = padded_bytes(disk);
        disk_close(disk);
        for (size_t l = 0; l < COUNT_OF(lengths); l++) {
            test_context("script %zu, %zu bytes", s, lengths[l]);
            EXPECT(recognised(bytes, lengths[l]) == &cmput379_format);
            /* Then with one bit flipped in the list or the first inodes. Bit 7 is all that tells
             * an empty disk from a file of zeros. */
            for (unsigned bit = 8 + (unsigned)l; lengths[l] <= 2 * IMAGE_BYTES && bit < 320;
                 bit += 5 * test_stride()) {
                test_context("script %zu, %zu bytes, bit %u", s, lengths[l], bit);
                flip_bit(bytes, bit);
                EXPECT(recognised(bytes, lengths[l]) == &cmput379_format);
                flip_bit(bytes, bit);
            }
        }
        free(bytes);
    }
}

static void expect_never_another_format(struct image image, const char *name, bool has_files)
{
    uint8_t *bytes = padded_bytes(image.disk);
    for (size_t l = 0; l < COUNT_OF(lengths); l += test_stride()) {
        /* An empty ee442 disk of this length is, byte for byte, a cmput379 disk with lost blocks.
         * Repair asks for --force there. */
        if (image.format == &ee442_format && !has_files && lengths[l] == IMAGE_BYTES)
            continue;
        test_context("%s, %zu bytes", name, lengths[l]);
        const struct format *found = recognised(bytes, lengths[l]);
        EXPECT(found == image.format ||
               (found == NULL && (lengths[l] < EE442_DATA_AT || !has_files)));
    }
    /* A damaged header can leave the format unclear, but does not make it another. */
    for (unsigned bit = 0; has_files && bit < 160; bit += test_stride()) {
        test_context("%s, bit %u", name, bit);
        flip_bit(bytes, bit);
        const struct format *found = recognised(bytes, IMAGE_BYTES);
        EXPECT(found == image.format || found == NULL);
        flip_bit(bytes, bit);
    }
    free(bytes);
    image_close(&image);
}

TEST(no_format_is_taken_for_another_at_any_length)
{
    for (const struct sample *sample = samples; sample->name != NULL; sample++) {
        expect_never_another_format(sample_blank(sample), sample->name, false);
        expect_never_another_format(sample_busy(sample), sample->name, true);
    }
}

enum filling { ZEROS, ONES, TEXT, SHORT_TEXT, NOISE, NOISE_AFTER_END_MARK, PROGRAM, FILLINGS };

static void fill(uint8_t *bytes, size_t length, enum filling filling, struct random *random)
{
    static const char line[] = "The na\xC3\xAFve fox jumps over the lazy dog.\n";
    memset(bytes, filling == ONES ? 0xFF : 0, length);
    for (size_t at = 0; at < length; at++) {
        if (filling == TEXT || (filling == SHORT_TEXT && at < sizeof line - 1))
            bytes[at] = (uint8_t)line[at % (sizeof line - 1)];
        else if (filling == NOISE || filling == NOISE_AFTER_END_MARK ||
                 (filling == PROGRAM && at % 8 < 3))
            bytes[at] = (uint8_t)random_next(random);
    }
    if (filling == NOISE_AFTER_END_MARK || filling == PROGRAM)
        put_le32(bytes, filling == PROGRAM ? 0x464C457F : UINT32_MAX);
}

/* A disk is all zeros after a program has deleted an empty directory's "block 0". */
static const struct format *format_of(enum filling filling, size_t length)
{
    return filling == ZEROS && length == IMAGE_BYTES ? &cmput379_format : NULL;
}

TEST(a_disk_whose_superblock_was_overwritten_by_w_is_cmput379)
{
    static uint8_t bytes[IMAGE_BYTES] = "hello, world";
    EXPECT(recognised(bytes, sizeof bytes) == &cmput379_format);
    EXPECT(recognised(bytes, sizeof bytes / 4) == NULL);
}

TEST(files_that_are_no_image_have_no_format)
{
    uint8_t *bytes = malloc(LONGEST);
    EXPECT(bytes != NULL);
    for (enum filling filling = ZEROS; filling < FILLINGS; filling++) {
        struct random random = {filling};
        fill(bytes, LONGEST, filling, &random);
        for (size_t l = 0; l < COUNT_OF(lengths); l += test_stride()) {
            test_context("filling %d, %zu bytes", filling, lengths[l]);
            EXPECT(recognised(bytes, lengths[l]) == format_of(filling, lengths[l]));
        }
        for (unsigned round = 0; round < test_rounds(40); round++) {
            const size_t length = round % 2 == 0 ? IMAGE_BYTES : random_below(&random, BLOCK_BYTES);
            test_context("filling %d, round %u, %zu bytes", filling, round, length);
            fill(bytes, BLOCK_BYTES, filling, &random);
            EXPECT(recognised(bytes, length) == format_of(filling, length));
        }
    }
    free(bytes);
}
