/* Untrusted bytes stay text. */
#include "lib/base/escape.h"
#include "support/test.h"

static void expect_escaped(enum markup markup, const char *bytes, const char *wanted)
{
    struct output out = {0};
    output_safe(&out, markup, bytes);
    EXPECT_TEXT(output_string(&out), wanted);
    output_close(&out);
}

TEST(a_terminal_gets_no_control_characters)
{
    expect_escaped(FOR_TERMINAL, "\033[2J\n\x7F", "\\x1b[2J\\x0a\\x7f");
    expect_escaped(FOR_TERMINAL, "\xC2\x9B\xC3\xA9", "\\xc2\\x9b\xC3\xA9");
}

TEST(malformed_utf8_is_spelled_out)
{
    expect_escaped(FOR_TERMINAL, "\xC0\x80", "\\xc0\\x80");
    expect_escaped(FOR_TERMINAL, "\xED\xA0\x80", "\\xed\\xa0\\x80");
    expect_escaped(FOR_TERMINAL, "\xF8\x90\x80\x80", "\\xf8\\x90\\x80\\x80");
    expect_escaped(FOR_JSON, "\xE2\x82", "\\\\xe2\\\\x82");
}

TEST(markup_cannot_be_closed_from_inside)
{
    expect_escaped(FOR_JSON, "\"\\\t</", "\\\"\\\\\\u0009\\u003c/");
    expect_escaped(FOR_XML, "<a b='&'>\x01", "&#60;a b=&#39;&#38;&#39;&#62;\\x01");
}
