/* An expected line above the one that was printed, with the difference marked. */
#include "lib/grade/mismatch.h"
#include "support/test.h"

static void expect_shown(const char *expected, const char *got, const char *wanted)
{
    struct output out = {0};
    mismatch_write(&out, expected, expected != NULL ? strlen(expected) : 0, got,
                   got != NULL ? strlen(got) : 0);
    EXPECT_TEXT(output_string(&out), wanted);
    output_close(&out);
}

TEST(the_first_difference_is_marked_after_escapes)
{
    expect_shown("\ta 2\n", "\ta\xC2\xA0\n",
                 "  expected: \"\\x09a 2\"\n"
                 "  got:      \"\\x09a\\xc2\\xa0\"\n"
                 "                  ^\n");
}

TEST(a_missing_line_or_newline_is_said_in_words)
{
    expect_shown("a\n", NULL, "  expected: \"a\"\n  got:      nothing\n");
    expect_shown(NULL, "\n", "  expected: nothing\n  got:      \"\"\n");
    expect_shown("a\n", "a",
                 "  expected: \"a\"\n  got:      \"a\" with no newline\n              ^\n");
    expect_shown("a", "a\n",
                 "  expected: \"a\" with no newline\n  got:      \"a\"\n              ^\n");
}

static void expect_marked_in_86_columns(char filler, size_t place, char last)
{
    char texts[2][200];
    memset(texts, filler, sizeof texts);
    texts[0][sizeof texts[0] - 1] = '\n';
    texts[1][sizeof texts[1] - 1] = last;
    texts[0][place] = 'Y';
    texts[1][place] = 'Z';
    struct output out = {0};
    mismatch_write(&out, texts[0], sizeof texts[0], texts[1], sizeof texts[1]);
    const char *line = output_string(&out);
    const size_t column = strcspn(line, "Y");
    for (const char *mark = "YZ^"; *mark != '\0'; mark++) {
        const size_t length = strcspn(line, "\n");
        EXPECT(length <= 86 && column < length && line[column] == *mark);
        line += length + 1;
    }
    output_close(&out);
}

TEST(a_long_line_is_cut_around_the_difference)
{
    for (size_t place = 0; place < 199; place++) {
        expect_marked_in_86_columns('a', place, '\n');
        expect_marked_in_86_columns('\1', place, 'a');
    }
}
