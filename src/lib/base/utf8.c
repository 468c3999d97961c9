#include "lib/base/utf8.h"

/* Indexed by the length of a sequence: its smallest code point, and the prefix bits of its first
 * byte. */
static const uint32_t least[UTF8_MAX_BYTES + 1] = {0, 0, 0x80, 0x800, 0x10000};
static const uint8_t lead[UTF8_MAX_BYTES + 1] = {0, 0, 0xC0, 0xE0, 0xF0};

size_t utf8_decode(const uint8_t *bytes, size_t length, uint32_t *code_point)
{
    if (length == 0 || (bytes[0] & 0xC0) == 0x80)
        return 0;
    size_t needed = UTF8_MAX_BYTES;
    while (bytes[0] < lead[needed])
        needed--;
    if (needed > length)
        return 0;
    uint32_t value = (uint32_t)(bytes[0] - lead[needed]);
    for (size_t i = 1; i < needed; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < least[needed] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *code_point = value;
    return needed;
}

size_t utf8_encode(uint32_t code_point, uint8_t bytes[UTF8_MAX_BYTES])
{
    size_t length = UTF8_MAX_BYTES;
    while (code_point < least[length])
        length--;
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (uint8_t)(0x80 | (code_point & 0x3F));
        code_point >>= 6;
    }
    bytes[0] = (uint8_t)(lead[length] | code_point);
    return length;
}
