/* Lines come out the same wherever the reads happen to end. */
#include "lib/base/line_reader.h"
#include "support/test.h"

struct drip {
    struct source whole;
    size_t most;
};

static int read_drip(void *context, void *bytes, size_t capacity, size_t *got)
{
    const struct drip *drip = context;
    return drip->whole.read(drip->whole.context, bytes,
                            capacity < drip->most ? capacity : drip->most, got);
}

/* `wanted` has | for each line's end. */
static void expect_lines(const char *script, size_t length, const char *wanted)
{
    for (size_t most = 1; most <= length + 1; most++) {
        test_context("%zu bytes at a time", most);
        struct text_source text = {script, length};
        struct drip drip = {source_of_text(&text), most};
        struct reader *reader;
        struct output lines = {0};
        EXPECT_OK(reader_open((struct source){read_drip, &drip}, &reader));
        for (struct piece piece = {0}; !piece.ends_script;) {
            EXPECT_OK(reader_next(reader, &piece));
            output_bytes(&lines, piece.bytes, piece.length);
            output_text(&lines, piece.ends_line ? "|" : "");
        }
        EXPECT_TEXT(output_string(&lines), wanted);
        output_close(&lines);
        reader_close(reader);
    }
}

#define EXPECT_LINES(script, wanted) expect_lines(script, sizeof(script) - 1, wanted)

TEST(every_line_end_counts_once)
{
    EXPECT_LINES("", "|");
    EXPECT_LINES("a\r\nb\rc\n\r\r\n\nd", "a|b|c||||d|");
}

TEST(only_a_whole_mark_is_dropped)
{
    EXPECT_LINES("\xEF\xBB\xBFL\n", "L||");
    EXPECT_LINES("\xEF\xBBL", "\xEF\xBBL|");
    EXPECT_LINES("\xFF", "\xFF|");
}

TEST(utf16_is_decoded_and_its_faults_replaced)
{
    EXPECT_LINES("\xFF\xFE\xE9\0\r\0\n\0\x3D\xD8\0\xDE", "\xC3\xA9|\xF0\x9F\x98\x80|");
    EXPECT_LINES("\xFE\xFF\x0A\x0D\0\n\xD8\x3D\0x", "\xE0\xA8\x8D|\xEF\xBF\xBDx|");
    EXPECT_LINES("\xFF\xFEx\0y", "x\xEF\xBF\xBD|");
}

static int read_once(void *context, void *bytes, size_t capacity, size_t *got)
{
    struct text_source *text = context;
    EXPECT(text->length > 0);
    return source_of_text(text).read(text, bytes, capacity, got);
}

/* Somebody who types a line waits for its answer before typing another. */
TEST(a_whole_line_is_given_without_another_read)
{
    struct text_source texts[] = {{"L\n", 2}, {"L\r", 2}, {"\xFF\xFEL\0\n\0", 6}};
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++) {
        struct reader *reader;
        struct piece piece;
        EXPECT_OK(reader_open((struct source){read_once, &texts[i]}, &reader));
        EXPECT_OK(reader_next(reader, &piece));
        EXPECT(piece.length == 1 && piece.ends_line);
        reader_close(reader);
    }
}
