/* Compares two images byte by byte, and asks the format to name each part that differs. */
#include "lib/inspect/diff.h"

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"

enum { WAS, NOW, CHUNK_BYTES = 64 * 1024, EXCERPT_BYTES = 16 };

struct excerpt {
    struct output text;
    bool is_zero;
};

struct comparison {
    struct volume *volumes[2];
    struct diff_listener listener;
    struct output change, mismatch; /* the two wordings of the current difference */
    struct region regions[2];
    uint64_t chunk_start, chunk_end;
    uint8_t chunks[2][CHUNK_BYTES];
};

static void report_difference(struct comparison *comparison, const char *subject)
{
    comparison->listener.on_difference(comparison->listener.context,
                                       (struct difference){subject,
                                                           output_string(&comparison->change),
                                                           output_string(&comparison->mismatch)});
    comparison->change.length = comparison->mismatch.length = 0;
}

/* Returns the text that goes before the next part of the current difference. */
static const char *separator(const struct comparison *comparison)
{
    return comparison->change.length > 0 ? "; " : "";
}

static void add_changed_value(struct comparison *comparison, const char *label, const char *was,
                              const char *now)
{
    output_format(&comparison->mismatch, "%sexpected %s %s, got %s", separator(comparison), label,
                  was, now);
    output_format(&comparison->change, "%s%s %s, was %s", separator(comparison), label, now, was);
}

/* Loads the chunk of each image that holds the byte at `offset`. */
static int load_chunks(struct comparison *comparison, uint64_t offset)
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
        const int status = load_chunks(comparison, *offset);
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

static void write_fields(struct output *out, const char *before, const struct region *region,
                         const char *after)
{
    for (unsigned i = 0; i < region->field_count; i++)
        output_format(out, "%s%s %s%s", i > 0 ? ", " : before, region->fields[i].label,
                      region->fields[i].value, i + 1 == region->field_count ? after : "");
}

static void compare_fields(struct comparison *comparison)
{
    const struct region *was = &comparison->regions[WAS];
    const struct region *now = &comparison->regions[NOW];
    if (was->start != now->start || was->end != now->end || was->field_count != now->field_count)
        return;
    if (was->is_blank == now->is_blank) {
        for (unsigned i = 0; i < now->field_count; i++)
            if (strcmp(now->fields[i].value, was->fields[i].value) != 0)
                add_changed_value(comparison, now->fields[i].label, was->fields[i].value,
                                  now->fields[i].value);
    } else if (was->is_blank) {
        write_fields(&comparison->change, "was unused; now ", now, "");
        write_fields(&comparison->mismatch, "expected an unused entry, got ", now, "");
    } else {
        write_fields(&comparison->change, "is unused; had ", was, "");
        write_fields(&comparison->mismatch, "expected ", was, ", got an unused entry");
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
    const int status = load_chunks(comparison, start);
    for (uint32_t first = 0, next; status == 0 && first < bits; first = next) {
        const bool was = bit_at(comparison, WAS, first);
        const bool now = bit_at(comparison, NOW, first);
        for (next = first + 1; next < bits && bit_at(comparison, WAS, next) == was &&
                               bit_at(comparison, NOW, next) == now;)
            next++;
        if (was == now)
            continue;
        output_format(&comparison->mismatch, "%sexpected %s %s", separator(comparison),
                      block_span(first, next - first).text,
                      now ? "free, got in use" : "in use, got free");
        output_format(&comparison->change, "%s%s %s", separator(comparison),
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
        status = load_chunks(comparison, offset);
        *zero = all_zero(comparison->chunks[side] + (offset - comparison->chunk_start),
                         (size_t)(min_u64(end, comparison->chunk_end) - offset));
    }
    return status;
}

/* Writes the first few bytes from `offset` in quotes, or "zeros" if the whole region is zero. */
static int write_excerpt(struct comparison *comparison, int side, uint64_t offset, uint64_t end,
                         struct excerpt *excerpt)
{
    uint8_t bytes[EXCERPT_BYTES];
    size_t length = (size_t)min_u64(end - offset, sizeof bytes);
    int status = is_zero(comparison, side, comparison->regions[NOW].start, end, &excerpt->is_zero);
    if (status == 0)
        status = disk_read(comparison->volumes[side]->disk, offset, bytes, length);
    if (status != 0 || excerpt->is_zero) {
        output_text(&excerpt->text, "zeros");
        return status;
    }
    while (length > 1 && bytes[length - 1] == 0)
        length--;
    output_format(&excerpt->text, "\"%s\"%s", escaped_bytes(bytes, length).text,
                  length == sizeof bytes ? "..." : "");
    return 0;
}

/* `offset` is the first byte of the region that differs. */
static int compare_bytes(struct comparison *comparison, uint64_t offset, uint64_t end)
{
    const uint64_t at = offset - comparison->regions[NOW].start;
    struct excerpt excerpts[2] = {0};
    int status = write_excerpt(comparison, WAS, offset, end, &excerpts[WAS]);
    status = first_failure(status, write_excerpt(comparison, NOW, offset, end, &excerpts[NOW]));
    const char *was = output_string(&excerpts[WAS].text);
    const char *now = output_string(&excerpts[NOW].text);

    if (excerpts[NOW].is_zero)
        output_format(&comparison->change, "is all zeros, had %s at byte %" PRIu64, was, at);
    else if (excerpts[WAS].is_zero)
        output_format(&comparison->change, "is not zero, has %s at byte %" PRIu64, now, at);
    else
        output_format(&comparison->change, "has %s at byte %" PRIu64 ", was %s", now, at, was);

    output_format(&comparison->mismatch, "expected %s, got %s", was, now);
    if (at > 0)
        output_format(&comparison->mismatch, " at byte %" PRIu64, at);
    status = first_failure(status, output_close(&excerpts[WAS].text));
    return first_failure(status, output_close(&excerpts[NOW].text));
}

/* Explains the region with a difference at `*offset`, and moves past it. */
static int explain_region(struct comparison *comparison, uint64_t *offset, uint64_t length)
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
    report_difference(comparison, regions[regions[NOW].is_blank ? WAS : NOW].subject);
    *offset = end;
    return status;
}

static int compare_images(struct comparison *comparison)
{
    const uint64_t was = disk_size(comparison->volumes[WAS]->disk);
    const uint64_t now = disk_size(comparison->volumes[NOW]->disk);
    if (was != now) {
        output_format(&comparison->change, "%" PRIu64 " bytes, was %" PRIu64, now, was);
        output_format(&comparison->mismatch, "expected %" PRIu64 " bytes, got %" PRIu64, was, now);
        report_difference(comparison, "image");
    }
    const uint64_t length = min_u64(was, now);
    int status = 0;
    for (uint64_t offset = 0; status == 0 && offset < length;) {
        status = seek_difference(comparison, &offset, length);
        if (status == 0 && offset < length)
            status = explain_region(comparison, &offset, length);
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
        add_changed_value(comparison, "format", was->format->name, now->format->name);
        report_difference(comparison, "image");
    }
    status = first_failure(status, output_close(&comparison->change));
    status = first_failure(status, output_close(&comparison->mismatch));
    free(comparison);
    return status;
}
