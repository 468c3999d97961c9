#include "lib/base/line_reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/io.h"
#include "lib/base/utf8.h"

enum { CHUNK_BYTES = 64 * 1024 };

enum encoding { UNDECIDED, PLAIN, UTF16_LITTLE, UTF16_BIG };

struct reader {
    struct source source;
    enum encoding encoding;
    bool at_end_of_input;
    bool after_cr;

    size_t raw_length;                /* bytes read but not yet decoded */
    const uint8_t *at, *end;          /* text decoded but not yet returned */
    const uint8_t *next_lf, *next_cr; /* `end` if none; out of date if before `at` */

    uint8_t raw[CHUNK_BYTES];
    uint8_t decoded[CHUNK_BYTES / 2 * 3 + UTF8_MAX_BYTES];
};

static int read_text(void *context, void *bytes, size_t capacity, size_t *got)
{
    struct text_source *text = context;
    *got = capacity < text->length ? capacity : text->length;
    memcpy(bytes, text->bytes, *got);
    text->bytes += *got;
    text->length -= *got;
    return 0;
}

struct source source_of_text(struct text_source *text)
{
    return (struct source){read_text, text};
}

static int read_file(void *context, void *bytes, size_t capacity, size_t *got)
{
    return read_some(*(const int *)context, bytes, capacity, got);
}

struct source source_of_file(int *fd)
{
    return (struct source){read_file, fd};
}

static void consume_raw(struct reader *reader, size_t length)
{
    reader->raw_length -= length;
    memmove(reader->raw, reader->raw + length, reader->raw_length);
}

/* The encoding stays UNDECIDED while the bytes so far could be the start of a byte order mark. */
static void decide_encoding(struct reader *reader)
{
    static const struct {
        const char *mark;
        enum encoding encoding;
    } marks[] = {{"\xEF\xBB\xBF", PLAIN}, {"\xFF\xFE", UTF16_LITTLE}, {"\xFE\xFF", UTF16_BIG}};

    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++) {
        const size_t length = strlen(marks[i].mark);
        if (reader->raw_length >= length && memcmp(reader->raw, marks[i].mark, length) == 0) {
            reader->encoding = marks[i].encoding;
            consume_raw(reader, length);
            return;
        }
        if (reader->raw_length < length && !reader->at_end_of_input &&
            memcmp(reader->raw, marks[i].mark, reader->raw_length) == 0)
            return;
    }
    reader->encoding = PLAIN;
}

static uint32_t unit_at(const struct reader *reader, size_t at)
{
    const bool big = reader->encoding == UTF16_BIG;
    return (uint32_t)reader->raw[at + !big] << 8 | reader->raw[at + big];
}

/* Returns the number of UTF-8 bytes produced. An incomplete character stays in `raw` for the next
 * read. */
static size_t decode_utf16(struct reader *reader)
{
    size_t at = 0;
    size_t length = 0;
    while (at < reader->raw_length) {
        const size_t left = reader->raw_length - at;
        uint32_t code = left >= 2 ? unit_at(reader, at) : REPLACEMENT_CHARACTER;
        const bool leads_pair = (code & 0xFC00) == 0xD800;
        if (left < (leads_pair ? 4U : 2U) && !reader->at_end_of_input)
            break;
        at += left >= 2 ? 2 : 1;
        if (leads_pair && left >= 4 && (unit_at(reader, at) & 0xFC00) == 0xDC00) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(reader, at) & 0x3FF));
            at += 2;
        } else if ((code & 0xF800) == 0xD800) {
            code = REPLACEMENT_CHARACTER;
        }
        length += utf8_encode(code, reader->decoded + length);
    }
    consume_raw(reader, at);
    return length;
}

static const uint8_t *find(const struct reader *reader, int byte)
{
    const uint8_t *found = memchr(reader->at, byte, (size_t)(reader->end - reader->at));
    return found != NULL ? found : reader->end;
}

/* Reads from the source once. That may not be enough to decode any text. */
static int refill(struct reader *reader)
{
    size_t got;
    const int status = reader->source.read(reader->source.context, reader->raw + reader->raw_length,
                                           CHUNK_BYTES - reader->raw_length, &got);
    if (status != 0)
        return status;
    reader->raw_length += got;
    reader->at_end_of_input = got == 0;
    if (reader->encoding == UNDECIDED)
        decide_encoding(reader);

    if (reader->encoding == PLAIN) {
        reader->at = reader->raw;
        reader->end = reader->raw + reader->raw_length;
        reader->raw_length = 0;
    } else if (reader->encoding != UNDECIDED) {
        reader->at = reader->decoded;
        reader->end = reader->decoded + decode_utf16(reader);
    }
    reader->next_lf = find(reader, '\n');
    reader->next_cr = find(reader, '\r');
    return 0;
}

int reader_open(struct source source, struct reader **reader)
{
    /* malloc is used because clearing the large buffers would slow down a short script. */
    *reader = malloc(sizeof **reader);
    if (*reader == NULL)
        return -ENOMEM;
    memset(*reader, 0, offsetof(struct reader, raw));
    (*reader)->source = source;
    (*reader)->at = (*reader)->end = (*reader)->raw;
    return 0;
}

int reader_next(struct reader *reader, struct piece *piece)
{
    while (reader->at == reader->end || reader->after_cr) {
        if (reader->at < reader->end) {
            reader->at += *reader->at == '\n';
            reader->after_cr = false;
        } else if (reader->at_end_of_input) {
            *piece = (struct piece){.bytes = reader->at, .ends_line = true, .ends_script = true};
            return 0;
        } else {
            const int status = refill(reader);
            if (status != 0)
                return status;
        }
    }

    if (reader->next_lf < reader->at)
        reader->next_lf = find(reader, '\n');
    if (reader->next_cr < reader->at)
        reader->next_cr = find(reader, '\r');
    const uint8_t *stop = reader->next_lf < reader->next_cr ? reader->next_lf : reader->next_cr;
    *piece = (struct piece){reader->at, (size_t)(stop - reader->at), stop < reader->end, false};
    reader->after_cr = piece->ends_line && *stop == '\r';
    reader->at = stop + piece->ends_line;
    return 0;
}

void reader_close(struct reader *reader)
{
    free(reader);
}
