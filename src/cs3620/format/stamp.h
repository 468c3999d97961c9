/* Converts between seconds since 1970 and CS 3620's creation stamp. A stamp is a local time and
 * then a date. Both are packed as in MS-DOS, but big-endian. */
#ifndef FSLAB_CS3620_FORMAT_STAMP_H
#define FSLAB_CS3620_FORMAT_STAMP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { STAMP_BYTES = 4 };

/* A time outside the years 1980 to 2107 becomes the nearest time inside them. */
void stamp_encode(int64_t seconds, uint8_t raw[STAMP_BYTES]);
/* Returns false, and sets `*seconds` to 0, if a field is out of range. */
bool stamp_decode(const uint8_t raw[STAMP_BYTES], int64_t *seconds);
/* Writes the fields as they are stored, such as "2026-01-31 23:59:58". */
void stamp_write(const uint8_t raw[STAMP_BYTES], char *text, size_t size);

#endif
