/* How a volume shows where things lie: a survey of its blocks, for maps and totals, and a
 * description of any part of the image, for comparisons. */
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

/* Starts zeroed; free(runs.items) ends it. The runs cover every block, and overlap only where
 * files do. Those of one owner stand together, in the order of its content. */
struct block_map {
    ARRAY(struct block_run) runs;
    int status;
};

/* Joins the run to the one before it where it can. A failure sticks in `status`. */
void block_map_add(struct block_map *survey, struct block_run run);

enum { REGION_FIELDS = 8, PHRASE_BYTES = 1200 };

/* A record with fields, a bitmap, or else plain bytes. */
struct region {
    uint64_t start, end;
    bool is_blank;              /* an unused record, whose fields say little */
    bool is_block_bitmap;       /* a bit for each block from 0, high bit first; 1 is in use */
    char subject[PHRASE_BYTES]; /* "inode 3 `notes`"; like the values, safe for a terminal */
    unsigned field_count;
    struct field {
        char label[32];
        char value[PHRASE_BYTES];
        unsigned at, bytes; /* in the record; fields of a few bits share their byte */
    } fields[REGION_FIELDS];
};

void region_start(struct region *region, uint64_t start, uint64_t length, const char *format, ...)
    PRINTF_LIKE(4, 5);
void region_field(struct region *region, const char *label, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Says where the field that was last added lies. */
void region_place_field(struct region *region, unsigned at, unsigned bytes);

#endif
