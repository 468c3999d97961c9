/* A picture of who owns each block. On a large disk each cell stands for several blocks, and shows
 * the worst that is among them, or else what most of them are. A symbol tells cells apart; colour
 * only helps. */
#ifndef FSLAB_LIB_INSPECT_MAP_H
#define FSLAB_LIB_INSPECT_MAP_H

#include "lib/base/json.h"
#include "lib/volume/path.h"

enum { MAP_MOST_CELLS = 2048, MAP_MOST_OWNERS = 26 };

/* Those from CELL_OWNER on are the largest owners, in the legend's order. */
enum cell {
    CELL_FREE,
    CELL_STALE,
    CELL_RESERVED,
    CELL_OTHER,
    CELL_LOST,
    CELL_DAMAGED,
    CELL_OWNER,
    CELL_KINDS = CELL_OWNER + MAP_MOST_OWNERS
};

struct map {
    struct volume *volume;
    struct usage usage;
    struct block_map survey;
    struct report report;

    uint32_t blocks_per_cell, cell_count, columns;
    uint8_t cells[MAP_MOST_CELLS];
    struct legend_row {
        uint32_t blocks; /* 0: the row is left out */
        char label[sizeof(struct node_path) + 1];
    } legend[CELL_KINDS];
};

/* Free the map after a failure too. */
int map_build(struct volume *volume, struct map *map);
void map_free(struct map *map);

char cell_symbol(unsigned cell);
uint32_t cell_colour(unsigned cell); /* 0xRRGGBB; black can be read on all but CELL_DAMAGED's */
/* "cmput379, 128 blocks of 1024 bytes, 40 free" */
void map_write_summary(const struct map *map, struct output *out);

void map_write_text(const struct map *map, bool colour, struct output *out);
void map_write_svg(const struct map *map, const char *title, struct output *out);
void map_write_json(const struct map *map, struct json *json);

#endif
