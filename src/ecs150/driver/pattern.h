/* The data in files and buffers names its own place, so that a wrong byte shows where it came from.
 * Pattern 'a' is the text "a000000-a000008-a000016-...", and 'A' is "A000000+A000008+...". Patterns
 * 'z' and 'Z' are binary instead: they count through the byte values, and so include NUL bytes. */
#ifndef FSLAB_ECS150_DRIVER_PATTERN_H
#define FSLAB_ECS150_DRIVER_PATTERN_H

#include <stddef.h>

enum {
    MOST_CALL_BYTES = 1 << 18, /* in one fs_read or fs_write */
    GUARD_BYTES = 1 << 14,     /* on each side of a buffer */
    GUARD_FILL = '#',
    UNREAD_FILL = '?' /* in a buffer before fs_read */
};

static inline void pattern_fill(char letter, char *bytes, size_t length)
{
    static const size_t place_values[] = {0, 100000, 10000, 1000, 100, 10, 1};
    for (size_t i = 0; i < length; i++) {
        const size_t column = i % 8;
        if (letter == 'z' || letter == 'Z')
            bytes[i] = (char)(i % (letter == 'z' ? 251 : 253));
        else if (column == 0)
            bytes[i] = letter;
        else if (column == 7)
            bytes[i] = (char)(letter >= 'a' ? '-' : '+');
        else
            bytes[i] = (char)('0' + (i - column) / place_values[column] % 10);
    }
}

#endif
