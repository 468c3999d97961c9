/* Converts one Unicode code point to or from UTF-8. */
#ifndef FSLAB_LIB_BASE_UTF8_H
#define FSLAB_LIB_BASE_UTF8_H

#include <stddef.h>
#include <stdint.h>

enum { UTF8_MAX_BYTES = 4, REPLACEMENT_CHARACTER = 0xFFFD };

/* Returns the length of the sequence that `bytes` starts with, or 0 if it is not well formed. */
size_t utf8_decode(const uint8_t *bytes, size_t length, uint32_t *code_point);
/* Returns the number of bytes written. */
size_t utf8_encode(uint32_t code_point, uint8_t bytes[UTF8_MAX_BYTES]);

#endif
