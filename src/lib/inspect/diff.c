/* Compares two images byte by byte, and has the format name each part that differs. */
#include "lib/inspect/diff.h"

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"

enum { WAS, NOW, CHUNK_BYTES = 64 * 1024, EXCERPT_BYTES = 16 };

struct comparison {
    struct volume *volumes[2];
    struct diff_listener listener;
    struct output change;
    struct region regions[2];
    uint64_t chunk_start, chunk_end;
    uint8_t chunks[2][CHUNK_BYTES];
};

static void tell(struct comparison *comparison, const char *subject)
{
    comparison->listener.hear(comparison->listener.context,
                              (struct difference){subject, output_string(&comparison->change)});
    comparison->change.length = 0;
}

/* Makes the chunks hold the byte at `offset`. */
static int load(struct comparison *comparison, uint64_t offset)
{
    if (offset >= comparison->chunk_start && offset < comparison->chunk_end)
        return 0;
    comparison->chunk_start = offset;
    comparison->chunk_end = offset + CHUNK_BYTES;
    int status = 0;
    for (int side = WAS; status == 0 && side <= NOW; side++)
        status = disk_read(comparison->volumes[side]->disk, offset, comparison->chunks[side],
                           CHUNK_BYTES);
    return status;
}

/* Moves `*offset` to the next byte that differs, or to `end`. */
static int seek_difference(struct comparison *comparison, uint64_t *offset, uint64_t end)
{
    while (*offset < end) {
        const int status = load(comparison, *offset);
        if (status != 0)
            return status;
        const uint8_t *was = comparison->chunks[WAS] + (*offset - comparison->chunk_start);
        const uint8_t *now = comparison->chunks[NOW] + (*offset - comparison->chunk_start);
        const size_t length = (size_t)(min_u64(end, comparison->chunk_end) - *offset);
        size_t same = memcmp(was, now, length) == 0 ? length : 0;
        while (same < length && was[same] == now[same])
            same++;
        *offset += same;
        if (same < length)
            break;
    }
    return 0;
}

static void compare_fields(struct comparison *comparison)
{
    const struct region *was = &comparison->regions[WAS];
    const struct region *now = &comparison->regions[NOW];
    struct output *change = &comparison->change;
    if (was->start != now->start || was->end != now->end || was->field_count != now->field_count)
        return;
    const struct region *filled = was->is_blank ? now : was;
    for (unsigned i = 0; i < now->field_count; i++) {
        const struct field *field = &now->fields[i];
        if (was->is_blank != now->is_blank) {
            output_text(change, i > 0           ? ", "
                                : was->is_blank ? "was unused; now "
                                                : "is unused; had ");
            output_format(change, "%s %s", field->label, filled->fields[i].value);
        } else if (strcmp(field->value, was->fields[i].value) != 0) {
            output_format(change, "%s%s %s, was %s", change->length > 0 ? "; " : "", field->label,
                          field->value, was->fields[i].value);
        }
    }
}

static bool bit_at(const struct comparison *comparison, int side, uint32_t bit)
{
    const uint64_t at = comparison->regions[NOW].start + bit / 8 - comparison->chunk_start;
    return comparison->chunks[side][at] & 0x80U >> bit % 8;
}

static int compare_bitmaps(struct comparison *comparison, uint64_t end)
{
    const uint64_t start = comparison->regions[NOW].start;
    const uint32_t bits = (uint32_t)min_u64(end - start, CHUNK_BYTES) * 8;
    comparison->chunk_end = 0; /* so that the chunks start with the bitmap */
    const int status = load(comparison, start);
    for (uint32_t first = 0, next; status == 0 && first < bits; first = next) {
        const bool was = bit_at(comparison, WAS, first);
        const bool now = bit_at(comparison, NOW, first);
        for (next = first + 1; next < bits && bit_at(comparison, WAS, next) == was &&
                               bit_at(comparison, NOW, next) == now;)
            next++;
        if (was != now)
            output_format(&comparison->change, "%s%s %s", comparison->change.length > 0 ? "; " : "",
                          block_span(first, next - first).text,
                          now ? "in use, was free" : "free, was in use");
    }
    return status;
}

static int is_zero(struct comparison *comparison, int side, uint64_t offset, uint64_t end,
                   bool *zero)
{
    int status = 0;
    for (*zero = true; status == 0 && *zero && offset < end; offset = comparison->chunk_end) {
        status = load(comparison, offset);
        *zero = all_zero(comparison->chunks[side] + (offset - comparison->chunk_start),
                         (size_t)(min_u64(end, comparison->chunk_end) - offset));
    }
    return status;
}

static int write_excerpt(struct comparison *comparison, int side, uint64_t offset, uint64_t end)
{
    uint8_t bytes[EXCERPT_BYTES];
    size_t length = (size_t)min_u64(end - offset, sizeof bytes);
    const int status = disk_read(comparison->volumes[side]->disk, offset, bytes, length);
    while (length > 1 && bytes[length - 1] == 0)
        length--;
    output_format(&comparison->change, "\"%s\"%s", escaped_bytes(bytes, length).text,
                  length == sizeof bytes ? "..." : "");
    return status;
}

/* `offset` is the first byte of the region that differs. */
static int compare_bytes(struct comparison *comparison, uint64_t offset, uint64_t end)
{
    const uint64_t start = comparison->regions[NOW].start;
    struct output *change = &comparison->change;
    bool zero[2] = {false, false};
    int status = first_failure(is_zero(comparison, WAS, start, end, &zero[WAS]),
                               is_zero(comparison, NOW, start, end, &zero[NOW]));
    output_text(change, zero[NOW]   ? "is all zeros, had "
                        : zero[WAS] ? "is not zero, has "
                                    : "has ");
    status = first_failure(status, write_excerpt(comparison, zero[NOW] ? WAS : NOW, offset, end));
    output_format(change, " at byte %" PRIu64, offset - start);
    if (!zero[WAS] && !zero[NOW]) {
        output_text(change, ", was ");
        status = first_failure(status, write_excerpt(comparison, WAS, offset, end));
    }
    return status;
}

/* Explains the region with a difference at `*offset`, and moves past it. */
static int explain(struct comparison *comparison, uint64_t *offset, uint64_t length)
{
    struct region *regions = comparison->regions;
    for (int side = WAS; side <= NOW; side++) {
        struct volume *volume = comparison->volumes[side];
        const int status = volume->ops->describe(volume, *offset, &regions[side]);
        if (status != 0)
            return status;
    }
    const uint64_t end = max_u64(min_u64(regions[NOW].end, length), *offset + 1);
    compare_fields(comparison);
    int status = regions[NOW].is_block_bitmap ? compare_bitmaps(comparison, end) : 0;
    if (status == 0 && comparison->change.length == 0)
        status = compare_bytes(comparison, *offset, end);
    tell(comparison, regions[regions[NOW].is_blank ? WAS : NOW].subject);
    *offset = end;
    return status;
}

static int compare_images(struct comparison *comparison)
{
    const uint64_t was = disk_size(comparison->volumes[WAS]->disk);
    const uint64_t now = disk_size(comparison->volumes[NOW]->disk);
    if (was != now) {
        output_format(&comparison->change, "%" PRIu64 " bytes, was %" PRIu64, now, was);
        tell(comparison, "image");
    }
    const uint64_t length = min_u64(was, now);
    int status = 0;
    for (uint64_t offset = 0; status == 0 && offset < length;) {
        status = seek_difference(comparison, &offset, length);
        if (status == 0 && offset < length)
            status = explain(comparison, &offset, length);
    }
    return status;
}

int diff_volumes(struct volume *was, struct volume *now, struct diff_listener listener)
{
    struct comparison *comparison = calloc(1, sizeof *comparison);
    if (comparison == NULL)
        return -ENOMEM;
    comparison->volumes[WAS] = was;
    comparison->volumes[NOW] = now;
    comparison->listener = listener;
    int status = diff_trees(was, now, listener);
    if (status == 0 && was->format == now->format) {
        status = compare_images(comparison);
    } else if (status == 0) {
        output_format(&comparison->change, "format %s, was %s", now->format->name,
                      was->format->name);
        tell(comparison, "image");
    }
    status = first_failure(status, output_close(&comparison->change));
    free(comparison);
    return status;
}
