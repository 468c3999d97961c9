/* CS 3620's creation stamp: a time and then a date as in MS-DOS, but big-endian, in local time. */
#ifndef FSLAB_CS3620_FORMAT_STAMP_H
#define FSLAB_CS3620_FORMAT_STAMP_H

#include <stdbool.h>
#include <stdint.h>

enum { STAMP_BYTES = 4 };

/* Clamps to the years 1980 to 2107. */
void stamp_encode(int64_t seconds, uint8_t raw[STAMP_BYTES]);
/* False, and 0 seconds, if a field is out of its range. */
bool stamp_decode(const uint8_t raw[STAMP_BYTES], int64_t *seconds);

#endif
