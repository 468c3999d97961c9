#include "lib/inspect/dump.h"

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/bytes.h"

enum { CHUNK_BYTES = 4096 };

struct placed_finding {
    uint64_t offset;
    const struct finding *finding;
};

/* Neighbouring regions that hold one repeated byte and mean the same become one row. */
struct fold {
    uint64_t start, end; /* equal if there is no run */
    uint8_t byte;
    char first_subject[PHRASE_BYTES], last_subject[PHRASE_BYTES];
    struct output meaning;
};

struct dumper {
    struct dump_request request;
    struct dump_listener listener;
    struct region region;
    struct fold fold;
    struct output meaning, subject;
    ARRAY(struct placed_finding) findings; /* by offset */
    size_t next_finding;
    int status;
};

static void read_bytes(struct dumper *dumper, uint64_t offset, uint8_t *bytes, size_t length)
{
    memset(bytes, 0, length);
    if (dumper->status == 0)
        dumper->status = disk_read(dumper->request.disk, offset, bytes, length);
}

/* Returns where the run of the byte at `start` ends. */
static uint64_t end_of_run(struct dumper *dumper, uint64_t start, uint64_t end, uint8_t *byte)
{
    uint8_t chunk[CHUNK_BYTES];
    read_bytes(dumper, start, byte, 1);
    /* Most runs are short, so the first read is too. */
    for (size_t most = 64; start < end && dumper->status == 0; most = sizeof chunk) {
        const size_t length = (size_t)min_u64(end - start, most);
        size_t same = 0;
        read_bytes(dumper, start, chunk, length);
        while (same < length && chunk[same] == *byte)
            same++;
        start += same;
        if (same < length)
            break;
    }
    return start;
}

/* Uses `meaning`, and empties it. */
static void add_row(struct dumper *dumper, const char *subject, uint64_t offset, uint64_t end,
                    bool is_first, bool is_last)
{
    struct dump_row row = {offset,   end - offset, {0}, subject, output_string(&dumper->meaning),
                           is_first, is_last};
    read_bytes(dumper, offset, row.bytes, (size_t)min_u64(row.length, DUMP_ROW_BYTES));
    if (dumper->status == 0)
        dumper->listener.on_row(dumper->listener.context, &row);
    dumper->meaning.length = 0;
}

static void describe_run(uint8_t byte, struct output *out)
{
    if (byte == 0)
        output_text(out, "zeros");
    else
        output_format(out, "all 0x%02x", byte);
}

/* Returns whether two subjects differ only in numbers that are outside a name. If they do, and
 * `out` is not NULL, it writes them as one, with ranges: "block 1-3, free". */
static bool merge_subjects(const char *first, const char *last, struct output *out)
{
    const char *name_start = strchr(first, '`');
    const char *name_end = strrchr(first, '`');
    while (*first != '\0' || *last != '\0') {
        const bool is_in_name = name_start != NULL && first >= name_start && first <= name_end;
        const size_t digits = is_in_name ? 0 : strspn(first, "0123456789");
        const size_t other_digits = digits > 0 ? strspn(last, "0123456789") : 0;
        if (other_digits == 0 && *first != *last)
            return false;
        if (out != NULL)
            output_bytes(out, first, other_digits > 0 ? digits : 1);
        if (out != NULL && other_digits > 0 &&
            (digits != other_digits || memcmp(first, last, digits) != 0))
            output_format(out, "-%.*s", (int)other_digits, last);
        first += other_digits > 0 ? digits : 1;
        last += other_digits > 0 ? other_digits : 1;
    }
    return true;
}

static void end_fold(struct dumper *dumper)
{
    struct fold *fold = &dumper->fold;
    if (fold->start == fold->end)
        return;
    const struct output kept = dumper->meaning;
    dumper->subject.length = 0;
    merge_subjects(fold->first_subject, fold->last_subject, &dumper->subject);
    dumper->meaning = fold->meaning;
    add_row(dumper, output_string(&dumper->subject), fold->start, fold->end, true, true);
    fold->meaning = dumper->meaning;
    dumper->meaning = kept;
    fold->start = fold->end;
}

/* Writes the labels and values of the fields that start at `at`, or of all if that is negative. */
static void write_fields(const struct region *region, int64_t at, bool is_packed,
                         struct output *out)
{
    const char *separator = "";
    for (const struct field *field = region->fields; field < region->fields + region->field_count;
         field++) {
        if (at >= 0 && field->at != at)
            continue;
        /* A flag's value says what it is: "in use". */
        if (is_packed && strchr("0123456789", field->value[0]) == NULL)
            output_format(out, "%s%s", separator, field->value);
        else
            output_format(out, "%s%s %s", separator, field->label,
                          field->reading[0] != '\0' ? field->reading : field->value);
        separator = ", ";
    }
}

static void add_to_fold(struct dumper *dumper, uint64_t start, uint64_t end, uint8_t byte)
{
    struct fold *fold = &dumper->fold;
    const struct region *region = &dumper->region;
    if (region->is_blank)
        output_text(&dumper->meaning, "unused");
    else if (region->field_count > 0)
        write_fields(region, -1, false, &dumper->meaning);
    else
        describe_run(byte, &dumper->meaning);
    if (fold->byte != byte || !merge_subjects(fold->first_subject, region->subject, NULL) ||
        strcmp(output_string(&fold->meaning), output_string(&dumper->meaning)) != 0)
        end_fold(dumper);
    const size_t subject_bytes = strlen(region->subject) + 1;
    if (fold->start == fold->end) {
        fold->start = start;
        fold->byte = byte;
        fold->meaning.length = 0;
        output_text(&fold->meaning, output_string(&dumper->meaning));
        memcpy(fold->first_subject, region->subject, subject_bytes);
    }
    memcpy(fold->last_subject, region->subject, subject_bytes);
    fold->end = end;
    dumper->meaning.length = 0;
}

/* A long field gets a row for each 16 bytes, until only zeros are left. */
static void add_field_rows(struct dumper *dumper, uint64_t start, uint64_t end, bool is_first,
                           bool is_last)
{
    while (start < end) {
        uint8_t byte;
        uint64_t next = min_u64(start + DUMP_ROW_BYTES, end);
        if (next < end && end_of_run(dumper, next - 1, end, &byte) == end && byte == 0)
            next = end;
        add_row(dumper, dumper->region.subject, start, next, is_first, is_last && next == end);
        is_first = false;
        start = next;
    }
}

static void add_record(struct dumper *dumper, uint64_t start, uint64_t end)
{
    const struct region *region = &dumper->region;
    for (uint64_t offset = start, next; offset < end; offset = next) {
        unsigned sharers = 0;
        next = end;
        for (const struct field *field = region->fields;
             field < region->fields + region->field_count; field++) {
            const uint64_t field_start = region->start + field->at;
            sharers += field_start == offset;
            if (field_start >= offset)
                next = min_u64(next, field_start > offset ? field_start : offset + field->bytes);
        }
        uint8_t byte;
        read_bytes(dumper, offset, &byte, 1);
        if (sharers > 1)
            output_format(&dumper->meaning, "0x%02x: ", byte);
        if (sharers == 0)
            output_text(&dumper->meaning, "padding");
        write_fields(region, (int64_t)(offset - region->start), sharers > 1, &dumper->meaning);
        add_field_rows(dumper, offset, next, offset == start, next == end);
    }
}

static void add_bitmap(struct dumper *dumper, uint64_t start, uint64_t end)
{
    for (uint64_t offset = start; offset < end; offset += DUMP_ROW_BYTES) {
        uint8_t bytes[DUMP_ROW_BYTES];
        const size_t length = (size_t)min_u64(end - offset, sizeof bytes);
        const uint64_t base = (offset - dumper->region.start) * 8;
        read_bytes(dumper, offset, bytes, length);
        output_text(&dumper->meaning, all_zero(bytes, length) ? "no block is in use" : "in use:");
        const char *separator = " ";
        for (size_t first = 0, next; first < length * 8; first = next + 1) {
            for (next = first; next < length * 8 && (bytes[next / 8] & 0x80U >> next % 8);)
                next++;
            if (next > first)
                output_format(&dumper->meaning, "%s%" PRIu64, separator, base + first);
            if (next > first + 1)
                output_format(&dumper->meaning, "-%" PRIu64, base + next - 1);
            separator = next > first ? ", " : separator;
        }
        add_row(dumper, dumper->region.subject, offset, offset + length, offset == start,
                offset + length == end);
    }
}

/* As hexdump shows them: a dot for each byte that is not printable ASCII. */
static void write_letters(struct dumper *dumper, uint64_t offset, uint64_t end)
{
    uint8_t bytes[DUMP_ROW_BYTES];
    const size_t length = (size_t)min_u64(end - offset, sizeof bytes);
    read_bytes(dumper, offset, bytes, length);
    output_char(&dumper->meaning, '|');
    for (size_t i = 0; i < length; i++)
        output_char(&dumper->meaning, (char)(bytes[i] >= ' ' && bytes[i] <= '~' ? bytes[i] : '.'));
    output_char(&dumper->meaning, '|');
}

/* For a region that is too short to be text, such as a reserved FAT entry. */
static void write_number(struct dumper *dumper, uint64_t offset, uint64_t end)
{
    uint8_t bytes[sizeof(uint32_t)] = {0};
    read_bytes(dumper, offset, bytes, (size_t)min_u64(end - offset, sizeof bytes));
    output_format(&dumper->meaning, "0x%" PRIX32, get_le32(bytes));
}

static void add_plain_bytes(struct dumper *dumper, uint64_t start, uint64_t end)
{
    for (uint64_t offset = start, next; offset < end && dumper->status == 0; offset = next) {
        uint8_t byte;
        next = end_of_run(dumper, offset, end, &byte);
        next = next < end ? next - (next - offset) % DUMP_ROW_BYTES : end;
        if (next - offset >= DUMP_ROW_BYTES) {
            describe_run(byte, &dumper->meaning);
        } else {
            if (dumper->region.end - dumper->region.start <= sizeof(uint32_t))
                write_number(dumper, offset, end);
            else
                write_letters(dumper, offset, end);
            next = dumper->request.is_full ? min_u64(offset + DUMP_ROW_BYTES, end) : end;
        }
        add_row(dumper, dumper->region.subject, offset, next, offset == start, next == end);
    }
}

static bool has_finding_before(const struct dumper *dumper, uint64_t end)
{
    return dumper->next_finding < dumper->findings.count &&
           dumper->findings.items[dumper->next_finding].offset < end;
}

static void add_findings(struct dumper *dumper, uint64_t end)
{
    for (; dumper->status == 0 && has_finding_before(dumper, end); dumper->next_finding++) {
        const struct placed_finding *placed = &dumper->findings.items[dumper->next_finding];
        end_fold(dumper);
        if (placed->offset >= dumper->request.start)
            dumper->listener.on_finding(dumper->listener.context, placed->finding, placed->offset);
    }
}

/* Returns where the region ends. */
static uint64_t add_region(struct dumper *dumper, uint64_t start, uint64_t limit)
{
    struct volume *volume = dumper->request.volume;
    struct region *region = &dumper->region;
    region_start(region, 0, UINT64_MAX, "the image");
    if (volume != NULL)
        dumper->status = volume->ops->describe(volume, start, region);
    const uint64_t end = max_u64(min_u64(region->end, limit), start + 1);
    /* A record without a name is called "inode 3 ``". */
    const size_t length = strlen(region->subject);
    if (length > 3 && strcmp(region->subject + length - 3, " ``") == 0)
        region->subject[length - 3] = '\0';

    uint8_t byte;
    const bool is_folded =
        end_of_run(dumper, start, end, &byte) == end && !region->is_block_bitmap &&
        !(dumper->request.is_full && region->field_count > 1 && !region->is_blank);
    if (!is_folded || has_finding_before(dumper, end))
        end_fold(dumper);
    if (is_folded)
        add_to_fold(dumper, start, end, byte);
    else if (region->is_block_bitmap)
        add_bitmap(dumper, start, end);
    else if (region->field_count > 0)
        add_record(dumper, start, end);
    else
        add_plain_bytes(dumper, start, end);
    add_findings(dumper, end);
    return end;
}

static int earlier_first(const void *one, const void *other)
{
    const struct placed_finding *first = one;
    const struct placed_finding *second = other;
    if (first->offset != second->offset)
        return first->offset < second->offset ? -1 : 1;
    return first->finding < second->finding ? -1 : 1;
}

static int place_findings(struct dumper *dumper)
{
    struct volume *volume = dumper->request.volume;
    const struct report *report = dumper->request.findings;
    int status = 0;
    for (size_t i = 0; status == 0 && report != NULL && i < report->findings.count; i++) {
        struct placed_finding placed = {.finding = &report->findings.items[i]};
        status = volume->ops->locate(volume, placed.finding, &placed.offset);
        if (status == 0)
            status = ARRAY_PUSH(&dumper->findings, placed);
    }
    if (dumper->findings.count > 0)
        qsort(dumper->findings.items, dumper->findings.count, sizeof *dumper->findings.items,
              earlier_first);
    return status;
}

int dump(struct dump_request request, struct dump_listener listener)
{
    struct dumper *dumper = calloc(1, sizeof *dumper);
    if (dumper == NULL)
        return -ENOMEM;
    dumper->request = request;
    dumper->listener = listener;
    dumper->status = place_findings(dumper);
    add_findings(dumper, request.start);
    const uint64_t limit = min_u64(request.end, disk_size(request.disk));
    for (uint64_t offset = request.start; dumper->status == 0 && offset < limit;)
        offset = add_region(dumper, offset, limit);
    end_fold(dumper);
    add_findings(dumper, request.end);
    int status = first_failure(dumper->status, output_close(&dumper->meaning));
    status = first_failure(status, output_close(&dumper->subject));
    status = first_failure(status, output_close(&dumper->fold.meaning));
    free(dumper->findings.items);
    free(dumper);
    return status;
}
