/* Two ways in which a format describes the layout of an image. A block map says what each block is
 * used for; `fslab map` and `fslab info` use it. A region names one part of the image and its
 * fields; `fslab dump`, `diff` and `damage` use it. */
#ifndef FSLAB_LIB_VOLUME_LAYOUT_H
#define FSLAB_LIB_VOLUME_LAYOUT_H

#include "lib/base/array.h"
#include "lib/base/output.h"

enum block_use { USE_FREE, USE_RESERVED, USE_OWNED, USE_LOST };

struct block_run {
    uint32_t first, count;
    enum block_use use;
    uint32_t owner; /* a node, for USE_OWNED */
};

/* The runs cover every block. They overlap only where files share blocks. The runs of one owner are
 * next to each other in the array, in the order of the file's content. The map starts zeroed;
 * release it with free(runs.items). */
struct block_map {
    ARRAY(struct block_run) runs;
    int status;
};

/* Adds a run, and merges it with the previous run if possible. A failure is stored in `status`. */
void block_map_add(struct block_map *map, struct block_run run);

enum { REGION_FIELDS = 8, PHRASE_BYTES = 1200 };

/* One part of an image: a record with fields, a bitmap, or plain bytes. */
struct region {
    uint64_t start, end;
    bool is_blank;              /* an unused record, such as a free inode */
    bool is_block_bitmap;       /* one bit per block, high bit first; 1 means in use */
    char subject[PHRASE_BYTES]; /* "inode 3 `notes`"; escaped, as the values are */
    unsigned field_count;
    struct field {
        char label[32];
        char value[PHRASE_BYTES];
        char reading[32];   /* a clearer form of the value, such as a date; or empty */
        unsigned at, bytes; /* position in the record; small fields may share a byte */
    } fields[REGION_FIELDS];
};

void region_start(struct region *region, uint64_t start, uint64_t length, const char *format, ...)
    PRINTF_LIKE(4, 5);
void region_field(struct region *region, const char *label, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Sets the position of the field that was added last. */
void region_place_field(struct region *region, unsigned at, unsigned bytes);

#endif
