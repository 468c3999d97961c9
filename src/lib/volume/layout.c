#include "lib/volume/layout.h"

#include <stdio.h>

void block_map_add(struct block_map *map, struct block_run run)
{
    const struct block_run last =
        map->runs.count > 0 ? map->runs.items[map->runs.count - 1] : (struct block_run){0};
    if (last.count > 0 && last.use == run.use && last.owner == run.owner &&
        last.first + last.count == run.first)
        map->runs.items[map->runs.count - 1].count += run.count;
    else if (run.count > 0 && ARRAY_PUSH(&map->runs, run) != 0)
        map->status = -ENOMEM;
}

void region_start(struct region *region, uint64_t start, uint64_t length, const char *format, ...)
{
    region->start = start;
    region->end = length < UINT64_MAX - start ? start + length : UINT64_MAX;
    region->is_blank = region->is_block_bitmap = false;
    region->field_count = 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(region->subject, sizeof region->subject, format, arguments);
    va_end(arguments);
}

void region_field(struct region *region, const char *label, const char *format, ...)
{
    if (region->field_count == REGION_FIELDS)
        return;
    struct field *field = &region->fields[region->field_count++];
    snprintf(field->label, sizeof field->label, "%s", label);
    field->reading[0] = '\0';
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(field->value, sizeof field->value, format, arguments);
    va_end(arguments);
}

void region_place_field(struct region *region, unsigned at, unsigned bytes)
{
    region->fields[region->field_count - 1].at = at;
    region->fields[region->field_count - 1].bytes = bytes;
}
