/* The two wordings of a difference between images. */
#include "lib/inspect/diff.h"
#include "lib/volume/edit.h"
#include "support/samples.h"
#include "support/test.h"

static const struct sample small = {"", "ecs150", UINT64_C(20) * 4096, 0};

static void collect(void *out, struct difference difference)
{
    output_format(out, "%s | %s\n", difference.change, difference.mismatch);
}

/* An image with one file, or with none if `content` is NULL. */
static struct image image_with(const char *content)
{
    struct image image = sample_blank(&small);
    if (content == NULL)
        return image;
    node_id id;
    EXPECT_OK(volume_create_file(image.volume, ROOT_NODE, "a", strlen(content), &id));
    EXPECT_OK(image.volume->ops->write(image.volume, id, 0, content, strlen(content)));
    EXPECT_OK(volume_finish(image.volume, 0));
    return image;
}

static void expect_wordings(const char *expected, const char *got, const char *lines)
{
    struct image was = image_with(expected);
    struct image now = image_with(got);
    struct output out = {0};
    EXPECT_OK(diff_volumes(was.volume, now.volume, (struct diff_listener){collect, &out}));
    EXPECT_TEXT(output_string(&out), lines);
    output_close(&out);
    image_close(&was);
    image_close(&now);
}

TEST(a_changed_file_is_worded_as_a_change_and_as_a_mismatch)
{
    expect_wordings("abc", "axcd",
                    "4 bytes, was 3; content differs from byte 1 | expected 3 bytes, got 4; the "
                    "first wrong byte is byte 1\n"
                    "size 4, was 3 | expected size 3, got 4\n"
                    "has \"xcd\" at byte 1, was \"bc\" | expected \"bc\", got \"xcd\" at byte 1\n");
}

TEST(an_extra_file_is_worded_as_a_change_and_as_a_mismatch)
{
    expect_wordings(
        NULL, "abc",
        "is new | exists, but is not expected\n"
        "was unused; now next none (end) | expected an unused entry, got next none (end)\n"
        "was unused; now name `a`, size 3, first block 1 | expected an unused entry, got name `a`, "
        "size 3, first block 1\n"
        "is not zero, has \"abc\" at byte 0 | expected zeros, got \"abc\"\n");
}

TEST(a_missing_file_is_worded_as_a_change_and_as_a_mismatch)
{
    expect_wordings(
        "abc", NULL,
        "is gone | is expected, but does not exist\n"
        "is unused; had next none (end) | expected next none (end), got an unused entry\n"
        "is unused; had name `a`, size 3, first block 1 | expected name `a`, size 3, first block "
        "1, got an unused entry\n"
        "is all zeros, had \"abc\" at byte 0 | expected \"abc\", got zeros\n");
}
