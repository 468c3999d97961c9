#include "lib/grade/text.h"

#include <stdlib.h>

#include "lib/base/folder.h"
#include "lib/base/line_reader.h"
#include "lib/base/status.h"

#define UTF16_LITTLE_MARK "\xFF\xFE"
#define UTF16_BIG_MARK "\xFE\xFF"

bool same_bytes(const struct output *one, const struct output *other)
{
    return one->length == other->length &&
           (one->length == 0 || memcmp(one->bytes, other->bytes, one->length) == 0);
}

bool holds_byte(const struct output *bytes, char byte)
{
    return bytes->length > 0 && memchr(bytes->bytes, byte, bytes->length) != NULL;
}

bool holds_text(const struct output *bytes, const char *text)
{
    const size_t length = strlen(text);
    for (size_t at = 0; at + length <= bytes->length; at++) {
        if (bytes->bytes[at] == text[0] && memcmp(bytes->bytes + at, text, length) == 0)
            return true;
    }
    return false;
}

bool begins_with(const struct output *bytes, const char *prefix)
{
    return bytes->length >= strlen(prefix) && memcmp(bytes->bytes, prefix, strlen(prefix)) == 0;
}

static bool is_space(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\n';
}

bool cursor_advance(struct line_cursor *cursor)
{
    const struct output *text = cursor->text;
    while (cursor->next < text->length) {
        const char *start = text->bytes + cursor->next;
        const char *newline = memchr(start, '\n', text->length - cursor->next);
        const char *end = newline != NULL ? newline + 1 : text->bytes + text->length;
        cursor->next = (size_t)(end - text->bytes);
        cursor->number++;
        while (cursor->ignores_space && start < end && is_space(*start))
            start++;
        while (cursor->ignores_space && start < end && is_space(end[-1]))
            end--;
        if (start < end) {
            cursor->line = start;
            cursor->length = (size_t)(end - start);
            return true;
        }
    }
    cursor->line = NULL;
    cursor->length = 0;
    return false;
}

bool cursors_have_same_line(const struct line_cursor *one, const struct line_cursor *other)
{
    if (one->line == NULL || other->line == NULL)
        return one->line == other->line;
    return one->length == other->length && memcmp(one->line, other->line, one->length) == 0;
}

/* If the text is UTF-16 without a byte-order mark, returns the mark that it needs; otherwise "".
 * In such a text, every second byte is zero. */
static const char *missing_mark(const struct output *raw)
{
    if (raw->length < 4 || raw->length % 2 != 0)
        return "";
    const size_t zero_at = raw->bytes[0] == '\0' ? 0 : 1;
    for (size_t i = 0; i < raw->length; i++) {
        if ((raw->bytes[i] == '\0') != (i % 2 == zero_at))
            return "";
    }
    return zero_at == 0 ? UTF16_BIG_MARK : UTF16_LITTLE_MARK;
}

static bool is_utf16(const struct output *raw)
{
    return begins_with(raw, UTF16_LITTLE_MARK) || begins_with(raw, UTF16_BIG_MARK) ||
           missing_mark(raw)[0] != '\0';
}

/* Repairs two things that the line reader does not handle: a missing byte-order mark, and the
 * CR CR LF of a file that was converted twice. */
static void prepare(const struct output *raw, struct output *prepared)
{
    const bool is_plain = !is_utf16(raw);
    output_text(prepared, missing_mark(raw));
    for (size_t i = 0; i < raw->length; i++) {
        if (!is_plain || raw->length - i < 3 || memcmp(raw->bytes + i, "\r\r\n", 3) != 0)
            output_char(prepared, raw->bytes[i]);
    }
}

static int decode(const struct output *raw, struct output *clean)
{
    struct output prepared = {0};
    prepare(raw, &prepared);
    struct text_source source = {output_string(&prepared), prepared.length};
    struct reader *reader = NULL;
    int status =
        prepared.status != 0 ? prepared.status : reader_open(source_of_text(&source), &reader);
    struct piece piece = {0};
    while (status == 0 && !piece.ends_script && (status = reader_next(reader, &piece)) == 0) {
        output_bytes(clean, piece.bytes, piece.length);
        if (piece.ends_line && !piece.ends_script)
            output_char(clean, '\n');
    }
    reader_close(reader);
    output_close(&prepared);
    return status;
}

static void end_with_one_newline(struct output *text)
{
    while (text->length > 0 && text->bytes[text->length - 1] == '\n')
        text->length--;
    if (text->length > 0)
        output_char(text, '\n');
}

static const char *name_change(const struct text *text)
{
    if (same_bytes(&text->raw, &text->clean))
        return NULL;
    if (is_utf16(&text->raw))
        return "UTF-16";
    if (holds_byte(&text->raw, '\r'))
        return holds_byte(&text->raw, '\n') ? "CRLF line ends" : "CR line ends";
    if (begins_with(&text->raw, "\xEF\xBB\xBF"))
        return "a byte-order mark";
    return text->raw.length < text->clean.length ? "no final newline" : "an extra final newline";
}

int text_read(struct text *text, const char *folder, const char *name, enum text_kind kind)
{
    char *path = path_join(folder, name);
    const int status = path != NULL ? text_read_path(text, path, kind) : -ENOMEM;
    free(path);
    return status;
}

int text_read_path(struct text *text, const char *path, enum text_kind kind)
{
    int status = output_read_file(&text->raw, path, SIZE_MAX);
    if (status == 0 && kind == TEXT_EXACT)
        output_bytes(&text->clean, output_string(&text->raw), text->raw.length);
    else if (status == 0)
        status = decode(&text->raw, &text->clean);
    if (kind == TEXT_OUTPUT)
        end_with_one_newline(&text->clean);
    text->change = name_change(text);
    return first_failure(status, text->clean.status);
}

void text_free(struct text *text)
{
    output_close(&text->raw);
    output_close(&text->clean);
}
