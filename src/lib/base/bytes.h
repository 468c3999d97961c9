/* Reads and writes little-endian numbers one byte at a time, so that alignment and the host's byte
 * order do not matter. The caller must check that the number lies inside the buffer. A few small
 * arithmetic helpers follow. */
#ifndef FSLAB_LIB_BASE_BYTES_H
#define FSLAB_LIB_BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline uint16_t get_le16(const uint8_t *at)
{
    return (uint16_t)(at[0] | at[1] << 8);
}

static inline uint32_t get_le32(const uint8_t *at)
{
    return get_le16(at) | (uint32_t)get_le16(at + 2) << 16;
}

static inline uint64_t get_le64(const uint8_t *at)
{
    return get_le32(at) | (uint64_t)get_le32(at + 4) << 32;
}

static inline void put_le16(uint8_t *at, uint16_t value)
{
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
}

static inline void put_le32(uint8_t *at, uint32_t value)
{
    put_le16(at, (uint16_t)value);
    put_le16(at + 2, (uint16_t)(value >> 16));
}

static inline void put_le64(uint8_t *at, uint64_t value)
{
    /* A compiler does not always join the eight stores, and a load of the word then waits for them.
     */
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(at, &value, sizeof value);
#else
    put_le32(at, (uint32_t)value);
    put_le32(at + 4, (uint32_t)(value >> 32));
#endif
}

/* memcpy and memset, for about a kilobyte. If gcc knows the length, it writes the instruction
 * `rep`, which takes several times as long as libc's functions. These hide the length from it. */
static inline void copy_many_bytes(void *to, const void *from, volatile size_t length)
{
    memcpy(to, from, length);
}

static inline void zero_many_bytes(void *bytes, volatile size_t length)
{
    memset(bytes, 0, length);
}

static inline bool all_zero(const uint8_t *bytes, size_t length)
{
    return length == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, length - 1) == 0);
}

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* Finds the next run of 4 KB pages that are not all zeros, after `*end`, which starts as 0. If
 * there is none, it returns false and leaves `*end` alone. */
static inline bool next_data_run(const uint8_t *bytes, size_t length, size_t *start, size_t *end)
{
    enum { HOLE_BYTES = 4096 };
    size_t at = *end;
    while (at < length && all_zero(bytes + at, (size_t)min_u64(HOLE_BYTES, length - at)))
        at += HOLE_BYTES;
    if (at >= length)
        return false;
    *start = at;
    while (at < length && !all_zero(bytes + at, (size_t)min_u64(HOLE_BYTES, length - at)))
        at += HOLE_BYTES;
    *end = (size_t)min_u64(at, length);
    return true;
}

static inline uint64_t divide_up(uint64_t amount, uint64_t unit)
{
    return amount / unit + (amount % unit != 0);
}

#endif
