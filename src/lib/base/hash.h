/* The 64-bit FNV-1a hash. Stored journals contain its results, so it must never change. */
#ifndef FSLAB_LIB_BASE_HASH_H
#define FSLAB_LIB_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

#define HASH_START UINT64_C(0xCBF29CE484222325)

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001B3);
    return hash;
}

#endif
