#include "lib/base/escape.h"

#include <inttypes.h>
#include <stdio.h>

#include "lib/base/utf8.h"

enum { ESCAPE_BYTES = 12 };

static bool is_printable(uint32_t code_point)
{
    const bool control = code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0);
    const bool reorders = (code_point >= 0x2028 && code_point <= 0x202E) ||
                          (code_point >= 0x2066 && code_point <= 0x2069);
    return !control && !reorders && code_point != 0xFFFE && code_point != 0xFFFF;
}

/* Writes the escaped form of the first character of `bytes`. Returns the number of input bytes
 * used. */
static size_t escape_character(enum markup markup, const uint8_t *bytes, size_t length,
                               char text[ESCAPE_BYTES])
{
    uint32_t code = 0;
    const size_t used = utf8_decode(bytes, length, &code);
    if (used == 0 || (markup != FOR_JSON && !is_printable(code))) {
        snprintf(text, ESCAPE_BYTES, "%s\\x%02x", markup == FOR_JSON ? "\\" : "", bytes[0]);
        return 1;
    }
    if (markup == FOR_JSON && (code == '"' || code == '\\' || code == '\n')) {
        snprintf(text, ESCAPE_BYTES, "\\%c", code == '\n' ? 'n' : (char)code);
    } else if (markup == FOR_JSON && (!is_printable(code) || code == '<')) {
        snprintf(text, ESCAPE_BYTES, "\\u%04" PRIx32, code);
    } else if (markup == FOR_XML && code < 0x80 && strchr("<>&\"'", (int)code) != NULL) {
        snprintf(text, ESCAPE_BYTES, "&#%" PRIu32 ";", code);
    } else {
        memcpy(text, bytes, used);
        text[used] = '\0';
    }
    return used;
}

void output_escaped(struct output *out, enum markup markup, const void *bytes, size_t length)
{
    char text[ESCAPE_BYTES];
    for (size_t at = 0; at < length;) {
        at += escape_character(markup, (const uint8_t *)bytes + at, length - at, text);
        output_text(out, text);
    }
}

struct escaped escaped(const char *name)
{
    return escaped_bytes(name, strlen(name));
}

struct escaped escaped_bytes(const void *bytes, size_t length)
{
    struct escaped result;
    size_t filled = 0;
    size_t at = 0;
    while (at < length && filled + ESCAPE_BYTES + sizeof "..." <= sizeof result.text) {
        at += escape_character(FOR_TERMINAL, (const uint8_t *)bytes + at, length - at,
                               result.text + filled);
        filled += strlen(result.text + filled);
    }
    snprintf(result.text + filled, sizeof "...", "%s", at < length ? "..." : "");
    return result;
}

void output_shell_word(struct output *out, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+,-./:@_";
    const bool needs_quotes = word[0] == '\0' || word[strspn(word, plain)] != '\0';
    output_text(out, needs_quotes ? "'" : "");
    while (*word != '\0') {
        const size_t length = strcspn(word, "'");
        output_escaped(out, FOR_TERMINAL, word, length);
        output_text(out, word[length] == '\'' ? "'\\''" : "");
        word += length + (word[length] == '\'');
    }
    output_text(out, needs_quotes ? "'" : "");
}
