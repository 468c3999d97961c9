#include <inttypes.h>

#include "lib/base/bytes.h"
#include "lib/inspect/dump.h"
#include "lib/inspect/findings.h"

enum { HEX_WIDTH = 3 * DUMP_ROW_BYTES - 1, LEAST_OFFSET_DIGITS = 5 };

struct hex {
    char text[HEX_WIDTH + 1];
};

static struct hex hex_of(const struct dump_row *row)
{
    struct hex hex = {""};
    for (size_t i = 0; i < min_u64(row->length, DUMP_ROW_BYTES); i++) {
        if (i > 0)
            hex.text[3 * i - 1] = ' ';
        hex.text[3 * i] = "0123456789abcdef"[row->bytes[i] >> 4];
        hex.text[3 * i + 1] = "0123456789abcdef"[row->bytes[i] & 15];
    }
    return hex;
}

struct text_writer {
    struct output *out;
    int digits;
};

static void write_text_row(void *context, const struct dump_row *row)
{
    const struct text_writer *writer = context;
    struct output *out = writer->out;
    const bool is_alone = row->is_first && row->is_last;
    if (row->is_first && !is_alone)
        output_format(out, "%s\n", row->subject);
    output_format(out, "%0*" PRIx64 "  %-*s", writer->digits, row->offset,
                  is_alone || row->meaning[0] != '\0' ? HEX_WIDTH + 2 : 0, hex_of(row).text);
    if (is_alone)
        output_format(out, "%s: ", row->subject);
    output_text(out, row->meaning);
    if (row->length > DUMP_ROW_BYTES)
        output_format(out, " (%" PRIu64 " bytes)", row->length);
    output_char(out, '\n');
}

static void write_text_finding(void *context, const struct finding *finding, uint64_t offset)
{
    const struct text_writer *writer = context;
    (void)offset;
    output_format(writer->out, "%*s  ", writer->digits, "^^^");
    finding_write_text(finding, writer->out);
}

int dump_write_text(struct dump_request request, struct output *out)
{
    struct text_writer writer = {out, LEAST_OFFSET_DIGITS};
    while (writer.digits < 15 && disk_size(request.disk) >> 4 * writer.digits != 0)
        writer.digits++;
    return dump(request, (struct dump_listener){write_text_row, write_text_finding, &writer});
}

static void write_json_row(void *context, const struct dump_row *row)
{
    struct json *json = context;
    json_open(json, NULL, '{');
    json_number(json, "offset", (int64_t)row->offset);
    json_number(json, "length", (int64_t)row->length);
    json_text(json, "bytes", hex_of(row).text);
    json_text(json, "subject", row->subject);
    json_text(json, "meaning", row->meaning);
    json_close(json, '}');
}

static void write_json_finding(void *context, const struct finding *finding, uint64_t offset)
{
    struct json *json = context;
    json_open(json, NULL, '{');
    json_number(json, "offset", (int64_t)offset);
    finding_write_json(finding, json);
    json_close(json, '}');
}

static void skip_row(void *context, const struct dump_row *row)
{
    (void)context;
    (void)row;
}

int dump_write_json(struct dump_request request, struct json *json)
{
    json_open(json, "rows", '[');
    struct dump_request rows = request;
    rows.findings = NULL;
    int status = dump(rows, (struct dump_listener){write_json_row, NULL, json});
    json_close(json, ']');
    json_open(json, "findings", '[');
    if (status == 0 && request.findings != NULL && request.findings->findings.count > 0)
        status = dump(request, (struct dump_listener){skip_row, write_json_finding, json});
    json_close(json, ']');
    return status;
}

static void write_brief_row(void *context, const struct dump_row *row)
{
    struct json *json = context;
    json_open(json, NULL, '[');
    json_number(json, NULL, (int64_t)row->offset);
    json_text(json, NULL, hex_of(row).text);
    json_text(json, NULL, row->meaning);
    json_close(json, ']');
}

int dump_write_brief(struct dump_request request, struct json *json)
{
    request.findings = NULL;
    json_open(json, NULL, '[');
    const int status = dump(request, (struct dump_listener){write_brief_row, NULL, json});
    json_close(json, ']');
    return status;
}
