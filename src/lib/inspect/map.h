/* Draws a grid that shows the owner of each block. On a large disk, one cell stands for several
 * blocks. The cell then shows damage if any of its blocks has some, and otherwise their most common
 * use. Each kind of cell has its own symbol, so the map can be read without colour. */
#ifndef FSLAB_LIB_INSPECT_MAP_H
#define FSLAB_LIB_INSPECT_MAP_H

#include "lib/base/json.h"
#include "lib/volume/path.h"

enum { MAP_MAX_CELLS = 2048, MAP_MAX_OWNERS = 26 };

/* What a cell shows. The legend lists the largest files and directories, and CELL_OWNER + n is the
 * nth of them. CELL_OTHER stands for all the smaller ones. CELL_STALE is a free block that is not
 * all zeros. */
enum cell {
    CELL_FREE,
    CELL_STALE,
    CELL_RESERVED,
    CELL_OTHER,
    CELL_LOST,
    CELL_DAMAGED,
    CELL_OWNER,
    CELL_KINDS = CELL_OWNER + MAP_MAX_OWNERS
};

struct map {
    struct volume *volume;
    struct usage usage;
    struct block_map block_map;
    struct report report;

    uint32_t blocks_per_cell, cell_count, columns;
    uint8_t cells[MAP_MAX_CELLS];
    struct legend_row {
        uint32_t blocks; /* if 0, the row is not shown */
        char label[sizeof(struct node_path) + 1];
    } legend[CELL_KINDS];
};

/* Call map_free even after a failure. */
int map_build(struct volume *volume, struct map *map);
void map_free(struct map *map);

char cell_symbol(unsigned cell);
uint32_t cell_colour(unsigned cell); /* 0xRRGGBB; all are light except CELL_DAMAGED */
/* Writes a line such as "cmput379, 128 blocks of 1024 bytes, 40 free". */
void map_write_summary(const struct map *map, struct output *out);

void map_write_text(const struct map *map, bool colour, struct output *out);
void map_write_svg(const struct map *map, const char *title, struct output *out);
void map_write_json(const struct map *map, struct json *json);

#endif
