#include "lib/base/escape.h"

#include <inttypes.h>
#include <stdio.h>

#include "lib/base/utf8.h"

enum { SPELLING_BYTES = 12 };

static bool is_printable(uint32_t code_point)
{
    const bool control = code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0);
    const bool reorders = (code_point >= 0x2028 && code_point <= 0x202E) ||
                          (code_point >= 0x2066 && code_point <= 0x2069);
    return !control && !reorders && code_point != 0xFFFE && code_point != 0xFFFF;
}

/* Spells the first character of `bytes`, and returns how many bytes that took. */
static size_t spell(enum markup markup, const uint8_t *bytes, size_t length,
                    char spelling[SPELLING_BYTES])
{
    uint32_t code = 0;
    const size_t used = utf8_decode(bytes, length, &code);
    if (used == 0 || (markup != FOR_JSON && !is_printable(code))) {
        snprintf(spelling, SPELLING_BYTES, "%s\\x%02x", markup == FOR_JSON ? "\\" : "", bytes[0]);
        return 1;
    }
    if (markup == FOR_JSON && (code == '"' || code == '\\' || code == '\n')) {
        snprintf(spelling, SPELLING_BYTES, "\\%c", code == '\n' ? 'n' : (char)code);
    } else if (markup == FOR_JSON && (!is_printable(code) || code == '<')) {
        snprintf(spelling, SPELLING_BYTES, "\\u%04" PRIx32, code);
    } else if (markup == FOR_XML && code < 0x80 && strchr("<>&\"'", (int)code) != NULL) {
        snprintf(spelling, SPELLING_BYTES, "&#%" PRIu32 ";", code);
    } else {
        memcpy(spelling, bytes, used);
        spelling[used] = '\0';
    }
    return used;
}

void output_escaped(struct output *out, enum markup markup, const void *bytes, size_t length)
{
    char spelling[SPELLING_BYTES];
    for (size_t at = 0; at < length;) {
        at += spell(markup, (const uint8_t *)bytes + at, length - at, spelling);
        output_text(out, spelling);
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
    while (at < length && filled + SPELLING_BYTES + sizeof "..." <= sizeof result.text) {
        at += spell(FOR_TERMINAL, (const uint8_t *)bytes + at, length - at, result.text + filled);
        filled += strlen(result.text + filled);
    }
    snprintf(result.text + filled, sizeof "...", "%s", at < length ? "..." : "");
    return result;
}
