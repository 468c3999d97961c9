#include "lib/inspect/map.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"

static const struct {
    char symbol;
    uint32_t colour;
    const char *label;
} kinds[CELL_OWNER] = {
    [CELL_FREE] = {'.', 0xF4F4F4, "free"},
    [CELL_STALE] = {':', 0xE4E0D0, "free, but not zero"},
    [CELL_RESERVED] = {'#', 0xA8A8A8, "file system metadata"},
    [CELL_OTHER] = {'+', 0xC8D4DC, "smaller files and directories"},
    [CELL_LOST] = {'?', 0xFFB000, "lost: marked as used, but in no file"},
    [CELL_DAMAGED] = {'!', 0xC01020, "damaged: see fslab check"},
};

char cell_symbol(unsigned cell)
{
    return (char)(cell < CELL_OWNER ? kinds[cell].symbol : 'A' + (int)cell - CELL_OWNER);
}

uint32_t cell_colour(unsigned cell)
{
    static const uint32_t owners[] = {0x8EC5F0, 0x9FDCA8, 0xF2E394, 0xCDB4F0, 0x86DDD4,
                                      0xF4B8D4, 0xC8DC88, 0xA8B4F4, 0xE4C8A4};
    return cell < CELL_OWNER ? kinds[cell].colour : owners[(cell - CELL_OWNER) % COUNT_OF(owners)];
}

struct owner {
    node_id id;
    uint32_t blocks, first;
};

struct owners {
    struct owner items[MAP_MAX_OWNERS];
    size_t count;
};

static void keep_if_large(struct owners *owners, struct owner owner)
{
    if (owners->count < MAP_MAX_OWNERS) {
        owners->items[owners->count++] = owner;
        return;
    }
    struct owner *smallest = owners->items;
    for (size_t i = 1; i < owners->count; i++)
        smallest = owners->items[i].blocks <= smallest->blocks ? &owners->items[i] : smallest;
    if (owner.blocks > smallest->blocks)
        *smallest = owner;
}

static int by_position(const void *one, const void *other)
{
    const struct owner *a = one;
    const struct owner *b = other;
    return a->first != b->first ? (a->first < b->first ? -1 : 1) : (a->id < b->id ? -1 : 1);
}

static void choose_owners(struct map *map, struct owners *owners)
{
    const struct block_run *runs = map->block_map.runs.items;
    for (size_t i = 0, end; i < map->block_map.runs.count; i = end) {
        struct owner owner = {runs[i].owner, 0, runs[i].first};
        for (end = i; end < map->block_map.runs.count && runs[end].use == runs[i].use &&
                      runs[end].owner == owner.id;)
            owner.blocks += runs[end++].count;
        if (runs[i].use == USE_OWNED)
            keep_if_large(owners, owner);
    }
    qsort(owners->items, owners->count, sizeof *owners->items, by_position);
    for (size_t i = 0; i < owners->count; i++) {
        const node_id id = owners->items[i].id;
        const bool slash = id != ROOT_NODE && volume_stat(map->volume, id).is_directory;
        snprintf(map->legend[CELL_OWNER + i].label, sizeof map->legend[0].label, "%s%s",
                 node_path(map->volume, id).text, slash ? "/" : "");
    }
}

static unsigned kind_of(const struct block_run *run, const struct owners *owners)
{
    if (run->use != USE_OWNED)
        return run->use == USE_FREE ? CELL_FREE : run->use == USE_LOST ? CELL_LOST : CELL_RESERVED;
    for (unsigned i = 0; i < owners->count; i++) {
        if (owners->items[i].id == run->owner)
            return CELL_OWNER + i;
    }
    return CELL_OTHER;
}

typedef uint32_t cell_counts[CELL_KINDS];

static void count_blocks(struct map *map, cell_counts *counts, unsigned kind, uint64_t first,
                         uint64_t count)
{
    const uint64_t end = min_u64(first + count, map->usage.block_count);
    for (uint64_t block = first, part; block < end; block += part) {
        part = min_u64(end - block, map->blocks_per_cell - block % map->blocks_per_cell);
        counts[block / map->blocks_per_cell][kind] += (uint32_t)part;
        map->legend[kind].blocks += (uint32_t)part;
    }
}

static uint8_t choose_cell(const cell_counts counts)
{
    if (counts[CELL_DAMAGED] > 0 || counts[CELL_LOST] > 0)
        return counts[CELL_DAMAGED] > 0 ? CELL_DAMAGED : CELL_LOST;
    /* A cell is shown as free only if all of its blocks are free. */
    unsigned most = CELL_RESERVED;
    for (unsigned kind = most + 1; kind < CELL_KINDS; kind++)
        most = counts[kind] > counts[most] ? kind : most;
    return (uint8_t)(counts[most] > 0 ? most : counts[CELL_STALE] > 0 ? CELL_STALE : CELL_FREE);
}

static int fill_cells(struct map *map)
{
    cell_counts *counts = calloc(MAP_MAX_CELLS, sizeof *counts);
    if (counts == NULL)
        return -ENOMEM;
    struct owners owners = {.count = 0};
    choose_owners(map, &owners);
    for (size_t i = 0; i < map->block_map.runs.count; i++) {
        const struct block_run *run = &map->block_map.runs.items[i];
        count_blocks(map, counts, kind_of(run, &owners), run->first, run->count);
    }
    for (size_t i = 0; i < map->report.findings.count; i++) {
        const struct finding *finding = &map->report.findings.items[i];
        const struct place place = finding->place;
        const bool about_free_space = finding->rule->severity == SEVERITY_NOTE && !place.has_entry;
        if (finding->rule->severity == SEVERITY_DAMAGE || about_free_space)
            count_blocks(map, counts, about_free_space ? CELL_STALE : CELL_DAMAGED,
                         place.first_block, place.block_count);
    }
    for (uint32_t cell = 0; cell < map->cell_count; cell++)
        map->cells[cell] = choose_cell(counts[cell]);
    free(counts);
    return 0;
}

int map_build(struct volume *volume, struct map *map)
{
    *map = (struct map){.volume = volume, .blocks_per_cell = 1};
    volume->ops->usage(volume, &map->usage);
    while (divide_up(map->usage.block_count, map->blocks_per_cell) > MAP_MAX_CELLS)
        map->blocks_per_cell *= 2;
    map->cell_count = (uint32_t)divide_up(map->usage.block_count, map->blocks_per_cell);
    map->columns = map->cell_count <= 256 ? 32 : 64;
    for (unsigned kind = 0; kind < CELL_OWNER; kind++)
        snprintf(map->legend[kind].label, sizeof map->legend[0].label, "%s", kinds[kind].label);

    int status = volume->ops->map_blocks(volume, &map->block_map);
    if (status == 0)
        status = volume->ops->check(volume, &map->report);
    return status == 0 ? fill_cells(map) : status;
}

void map_free(struct map *map)
{
    free(map->block_map.runs.items);
    report_free(&map->report);
}

void map_write_summary(const struct map *map, struct output *out)
{
    output_format(out, "%s, %" PRIu32 " blocks of %" PRIu32 " bytes, %" PRIu32 " free",
                  map->volume->format->name, map->usage.block_count, map->usage.block_bytes,
                  map->usage.free_blocks);
    if (map->blocks_per_cell > 1)
        output_format(out, "; %" PRIu32 " blocks per cell", map->blocks_per_cell);
    if (report_count(&map->report, SEVERITY_LEAK) > 0)
        output_text(out, "; damaged");
}
