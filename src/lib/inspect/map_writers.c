/* Writes a map as text, SVG or JSON. */
#include <inttypes.h>

#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/inspect/findings.h"
#include "lib/inspect/map.h"

/* The legend starts with the owners. */
static unsigned legend_kind(unsigned position)
{
    return (position + CELL_OWNER) % CELL_KINDS;
}

static const char *plural(uint32_t count)
{
    return count == 1 ? "" : "s";
}

/* Returns the nearest of the terminal's 6 x 6 x 6 colours. */
static unsigned terminal_colour(uint32_t rgb)
{
    unsigned index = 0;
    for (int shift = 16; shift >= 0; shift -= 8) {
        const unsigned level = rgb >> shift & 0xFF;
        index = index * 6 + (level < 48 ? 0 : level < 115 ? 1 : (level - 35) / 40);
    }
    return 16 + index;
}

static void write_symbol(unsigned cell, bool colour, struct output *out)
{
    if (colour && cell != CELL_FREE)
        output_format(out, "\033[38;5;%d;48;5;%um%c\033[0m", cell == CELL_DAMAGED ? 231 : 16,
                      terminal_colour(cell_colour(cell)), cell_symbol(cell));
    else
        output_char(out, cell_symbol(cell));
}

void map_write_text(const struct map *map, bool colour, struct output *out)
{
    enum { GROUP = 8 };
    map_write_summary(map, out);
    output_char(out, '\n');
    for (uint32_t cell = 0; cell < map->cell_count; cell++) {
        if (cell % map->columns == 0)
            output_format(out, "\n%7" PRIu32, cell * map->blocks_per_cell);
        if (cell % GROUP == 0)
            output_char(out, ' ');
        write_symbol(map->cells[cell], colour, out);
    }
    output_text(out, "\n\n");
    for (unsigned position = 0; position < CELL_KINDS; position++) {
        const struct legend_row *row = &map->legend[legend_kind(position)];
        if (row->blocks == 0)
            continue;
        output_text(out, "      ");
        write_symbol(legend_kind(position), colour, out);
        output_format(out, " %7" PRIu32 " block%-1s  %s\n", row->blocks, plural(row->blocks),
                      escaped(row->label).text);
    }
}

enum { MARGIN = 16, LABELS = 56, GRID_TOP = 62, GRID_WIDTH = 768, LEGEND_ROW = 24, SWATCH = 18 };

static void draw_cell(struct output *out, unsigned cell, uint32_t x, uint32_t y, uint32_t side)
{
    output_format(out,
                  "<rect x=\"%" PRIu32 "\" y=\"%" PRIu32 "\" width=\"%" PRIu32
                  "\" height=\"%" PRIu32 "\" rx=\"2\" fill=\"#%06" PRIx32 "\"/>",
                  x, y, side - 1, side - 1, cell_colour(cell));
    if (cell != CELL_FREE)
        output_format(out,
                      "<text x=\"%" PRIu32 "\" y=\"%" PRIu32 "\" font-size=\"%d\" "
                      "text-anchor=\"middle\"%s>%c</text>",
                      x + side / 2, y + side / 2 + (side < SWATCH ? 3 : 4), side < SWATCH ? 9 : 13,
                      cell == CELL_DAMAGED ? " fill=\"#fff\"" : "", cell_symbol(cell));
    output_char(out, '\n');
}

/* Cuts long text at its start, because paths usually differ at the end. */
static void draw_tail(struct output *out, const char *text, size_t most)
{
    if (strlen(text) > most) {
        output_text(out, "...");
        for (text += strlen(text) - most + 3; (*text & 0xC0) == 0x80;)
            text++;
    }
    output_safe(out, FOR_XML, text);
}

static void draw_legend(const struct map *map, uint32_t top, struct output *out)
{
    for (unsigned position = 0, drawn = 0; position < CELL_KINDS; position++) {
        const struct legend_row *row = &map->legend[legend_kind(position)];
        if (row->blocks == 0)
            continue;
        const uint32_t x = LABELS + drawn % 2 * (GRID_WIDTH / 2);
        const uint32_t y = top + drawn++ / 2 * LEGEND_ROW;
        draw_cell(out, legend_kind(position), x, y, SWATCH);
        output_format(out, "<text x=\"%" PRIu32 "\" y=\"%" PRIu32 "\">", x + SWATCH + 8, y + 13);
        draw_tail(out, row->label, 32);
        output_format(out, "<tspan dx=\"5\" fill=\"#555\">(%" PRIu32 " block%s)</tspan></text>\n",
                      row->blocks, plural(row->blocks));
    }
}

void map_write_svg(const struct map *map, const char *title, struct output *out)
{
    const uint32_t side = GRID_WIDTH / map->columns;
    const uint32_t rows = (uint32_t)divide_up(map->cell_count, map->columns);
    const uint32_t legend_top = GRID_TOP + rows * side + MARGIN;
    uint32_t legend_rows = 0;
    for (unsigned kind = 0; kind < CELL_KINDS; kind++)
        legend_rows += map->legend[kind].blocks > 0;
    const uint32_t height = legend_top + (legend_rows + 1) / 2 * LEGEND_ROW + MARGIN / 2;
    const int width = LABELS + GRID_WIDTH + MARGIN;

    output_format(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%" PRIu32
                  "\" viewBox=\"0 0 %d %" PRIu32 "\" font-family=\"sans-serif\" font-size=\"13\">\n"
                  "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
                  "<text x=\"%d\" y=\"26\" font-size=\"16\" font-weight=\"bold\">",
                  width, height, width, height, LABELS);
    draw_tail(out, title, 70);
    output_format(out, "</text>\n<text x=\"%d\" y=\"46\" fill=\"#555\">", LABELS);
    map_write_summary(map, out);
    output_text(out, "</text>\n");
    for (uint32_t cell = 0; cell < map->cell_count; cell++) {
        const uint32_t y = GRID_TOP + cell / map->columns * side;
        if (cell % map->columns == 0)
            output_format(out,
                          "<text x=\"%d\" y=\"%" PRIu32 "\" font-size=\"10\" fill=\"#555\" "
                          "text-anchor=\"end\">%" PRIu32 "</text>\n",
                          LABELS - 6, y + side / 2 + 3, cell * map->blocks_per_cell);
        draw_cell(out, map->cells[cell], LABELS + cell % map->columns * side, y, side);
    }
    draw_legend(map, legend_top, out);
    output_text(out, "</svg>\n");
}

void map_write_json(const struct map *map, struct json *json)
{
    static const char *const uses[] = {[USE_FREE] = "free",
                                       [USE_RESERVED] = "reserved",
                                       [USE_OWNED] = "owned",
                                       [USE_LOST] = "lost"};
    json_text(json, "format", map->volume->format->name);
    json_number(json, "block_bytes", map->usage.block_bytes);
    json_number(json, "blocks", map->usage.block_count);
    json_open(json, "runs", '[');
    for (size_t i = 0; i < map->block_map.runs.count; i++) {
        const struct block_run *run = &map->block_map.runs.items[i];
        json_open(json, NULL, '{');
        json_number(json, "first_block", run->first);
        json_number(json, "block_count", run->count);
        json_text(json, "use", uses[run->use]);
        if (run->use == USE_OWNED)
            json_text(json, "path", node_path(map->volume, run->owner).text);
        json_close(json, '}');
    }
    json_close(json, ']');
    findings_write_json(&map->report, json);
}
