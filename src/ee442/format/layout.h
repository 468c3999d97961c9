/* The bytes of an EE 442 FAT entry, and of an item in the file list. Only this folder uses them. */
#ifndef FSLAB_EE442_FORMAT_LAYOUT_H
#define FSLAB_EE442_FORMAT_LAYOUT_H

#include "ee442/format/ee442.h"
#include "lib/base/bytes.h"
#include "lib/fat/fat.h"

enum { NAME_BYTES = 248, FIRST_AT = 248, SIZE_AT = 252 };

#define END_MARK UINT32_MAX
#define MISPRINTED_END_MARK UINT32_C(0x0FFFFFFF) /* the handout's value for entry 0 */
#define FREE_NAME "NULL"                         /* some programs give free items this name */

static inline uint32_t swap_bytes(uint32_t value)
{
    return value << 24 | (value & 0xFF00) << 8 | (value >> 8 & 0xFF00) | value >> 24;
}

static inline bool is_block(uint32_t value)
{
    return value >= 1 && value < EE442_BLOCK_COUNT;
}

/* Decodes a link. Some programs store links big-endian. No value is a valid block number in both
 * byte orders, so the order is never ambiguous. */
static inline uint32_t link_at(const uint8_t *raw)
{
    const uint32_t value = get_le32(raw);
    if (value == 0 || value == END_MARK || is_block(value))
        return value;
    return is_block(swap_bytes(value)) ? swap_bytes(value) : LINK_INVALID;
}

static inline bool item_is_free(const uint8_t *item)
{
    return item[0] == 0 ||
           (memcmp(item, FREE_NAME, sizeof FREE_NAME) == 0 && get_le64(item + FIRST_AT) == 0);
}

/* Implements `identify` of struct format. */
int ee442_identify(struct disk *disk, struct identity *identity);

#endif
