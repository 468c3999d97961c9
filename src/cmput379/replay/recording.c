#include "cmput379/replay/recording.h"

#include <stdlib.h>

#include "cmput379/simulator/interpreter.h"
#include "lib/base/escape.h"
#include "lib/base/hash.h"
#include "lib/base/intmap.h"
#include "lib/base/status.h"
#include "lib/base/utf8.h"
#include "lib/inspect/dump.h"

enum { LINE_PREVIEW_BYTES = 200, BLOCK_PREVIEW_BYTES = 48 };

/* A disk's bytes as they were last recorded. Each disk has its own copy, so that mounting a disk
 * again does not record its contents again. */
struct recorded_disk {
    const struct disk *disk;
    uint8_t *bytes;
};

struct recorder {
    struct memory_session *memory;
    struct json json;
    struct output scratch;
    int status;

    uint8_t line[LINE_PREVIEW_BYTES + UTF8_MAX_BYTES];
    uint64_t line_length;
    bool line_has_words;

    ARRAY(struct recorded_disk) disks;
    char *disk_name;
    unsigned directory;
    uint8_t buffer[BLOCK_BYTES];

    /* The bytes of inodes and blocks, as JSON values. Most of them come back again and again, so
     * each is stored once, and a step gives only its number. */
    struct output details;
    ARRAY(size_t) detail_ends;
    struct intmap detail_numbers; /* by hash */
};

/* Writes the number of the value in `scratch`. */
static int write_detail_number(struct recorder *recorder, const char *key)
{
    const struct output *value = &recorder->scratch;
    const uint64_t hash = hash_bytes(HASH_START, value->bytes, value->length);
    uint32_t number = 0;
    const bool has_hash = intmap_get(&recorder->detail_numbers, hash, &number);
    const size_t start = has_hash && number > 0 ? recorder->detail_ends.items[number - 1] + 1 : 0;
    int status = first_failure(value->status, recorder->details.status);
    if (status == 0 &&
        (!has_hash || recorder->detail_ends.items[number] - start != value->length ||
         memcmp(recorder->details.bytes + start, value->bytes, value->length) != 0)) {
        number = (uint32_t)recorder->detail_ends.count;
        output_text(&recorder->details, number > 0 ? "," : "");
        output_bytes(&recorder->details, value->bytes, value->length);
        status = ARRAY_PUSH(&recorder->detail_ends, recorder->details.length);
        if (status == 0 && !has_hash)
            status = intmap_put(&recorder->detail_numbers, hash, number);
    }
    json_number(&recorder->json, key, number);
    return status;
}

/* Records the rows of `fslab dump` for a part of the superblock. */
static int record_rows(struct recorder *recorder, const char *key, uint64_t start, uint64_t length)
{
    struct volume *volume = &recorder->memory->session.fs->volume;
    const struct dump_request request = {volume->disk, volume, NULL, start, start + length, true};
    recorder->scratch.length = 0;
    const int status =
        dump_write_brief(request, &(struct json){.out = &recorder->scratch, .depth = 1});
    return status == 0 ? write_detail_number(recorder, key) : status;
}

static size_t length_without_zeros(const uint8_t *block)
{
    enum { STRIDE = 64 };
    size_t length = BLOCK_BYTES;
    while (length > 0 && all_zero(block + length - STRIDE, STRIDE))
        length -= STRIDE;
    while (length > 0 && block[length - 1] == 0)
        length--;
    return length;
}

/* Records a data block in hex, without the zeros at its end. */
static int record_hex(struct recorder *recorder, const uint8_t *block)
{
    recorder->scratch.length = 0;
    output_char(&recorder->scratch, '"');
    for (size_t i = 0, length = length_without_zeros(block); i < length; i++)
        output_bytes(&recorder->scratch,
                     (char[]){"0123456789abcdef"[block[i] >> 4], "0123456789abcdef"[block[i] & 15]},
                     2);
    output_char(&recorder->scratch, '"');
    return write_detail_number(recorder, NULL);
}

/* Writes a JSON string with control characters as \xNN. They are then visible, and cannot change
 * the direction of the page's text. */
static void write_escaped(struct recorder *recorder, const char *key, const void *bytes,
                          size_t length)
{
    recorder->scratch.length = 0;
    output_escaped(&recorder->scratch, FOR_TERMINAL, bytes, length);
    json_text(&recorder->json, key, output_string(&recorder->scratch));
}

/* Returns how many of the bytes fit in `limit` without splitting a UTF-8 character. */
static size_t bytes_that_fit(const uint8_t *bytes, size_t length, size_t limit)
{
    size_t at = 0;
    while (at < length) {
        uint32_t code;
        const size_t next = at + (size_t)max_u64(utf8_decode(bytes + at, length - at, &code), 1);
        if (next > limit)
            break;
        at = next;
    }
    return at;
}

/* Writes three JSON values for a block: its length without the zeros at the end, its text, and
 * whether the text was cut at `limit`. */
static void write_contents(struct recorder *recorder, const uint8_t *block, size_t limit)
{
    const size_t length = length_without_zeros(block);
    json_number(&recorder->json, NULL, (int64_t)length);
    write_escaped(recorder, NULL, block, bytes_that_fit(block, length, limit));
    json_bool(&recorder->json, NULL, length > limit);
}

static void record_line(struct recorder *recorder, int64_t line)
{
    const size_t kept = (size_t)min_u64(recorder->line_length, sizeof recorder->line);
    json_number(&recorder->json, "line", line);
    write_escaped(recorder, "text", recorder->line,
                  bytes_that_fit(recorder->line, kept, LINE_PREVIEW_BYTES));
    if (recorder->line_length > LINE_PREVIEW_BYTES)
        json_number(&recorder->json, "cut", (int64_t)recorder->line_length);
}

/* Records the lines in `printed`, and then empties `printed`. */
static void record_printed(struct recorder *recorder, const char *key, struct output *printed)
{
    if (printed->length == 0)
        return;
    json_open(&recorder->json, key, '[');
    for (size_t at = 0; at < printed->length;) {
        const char *row = printed->bytes + at;
        const char *end = memchr(row, '\n', printed->length - at);
        const size_t length = end != NULL ? (size_t)(end - row) : printed->length - at;
        write_escaped(recorder, NULL, row, length);
        at += length + 1;
    }
    json_close(&recorder->json, ']');
    printed->length = 0;
}

/* Records the inodes that changed. The page computes the owner of each block from them. */
static int record_inodes(struct recorder *recorder, const struct superblock *super,
                         uint8_t *recorded)
{
    struct json *json = &recorder->json;
    if (memcmp(recorded, super, BLOCK_BYTES) == 0)
        return 0;
    int status = memcmp(recorded, super, FREE_LIST_BYTES) != 0
                     ? record_rows(recorder, "list", 0, FREE_LIST_BYTES)
                     : 0;
    json_open(json, "inodes", '[');
    for (unsigned index = 0; status == 0 && index < INODE_COUNT; index++) {
        const uint8_t *before = recorded + FREE_LIST_BYTES + (size_t)index * INODE_BYTES;
        if (memcmp(before, super->inodes[index], INODE_BYTES) == 0)
            continue;
        const struct inode inode = inode_get(super, index);
        const struct name name = inode_name(super, index);
        json_open(json, NULL, '[');
        json_number(json, NULL, index);
        if (inode.used) {
            write_escaped(recorder, NULL, name.text, strlen(name.text));
            json_bool(json, NULL, inode.is_directory);
            json_number(json, NULL, inode.size);
            json_number(json, NULL, inode.start);
            json_number(json, NULL, inode.parent);
            status = record_rows(recorder, NULL, (uint64_t)(before - recorded), INODE_BYTES);
        }
        json_close(json, ']');
    }
    json_close(json, ']');
    memcpy(recorded, super, BLOCK_BYTES);
    return status;
}

static int record_blocks(struct recorder *recorder, struct disk *disk, uint8_t *recorded)
{
    bool listed = false;
    int status = 0;
    for (unsigned block = 1; status == 0 && block < BLOCK_COUNT; block++) {
        uint8_t now[BLOCK_BYTES];
        status = disk_read(disk, block_offset(block), now, sizeof now);
        if (status != 0 || memcmp(recorded + block_offset(block), now, sizeof now) == 0)
            continue;
        memcpy(recorded + block_offset(block), now, sizeof now);
        if (!listed)
            json_open(&recorder->json, "blocks", '[');
        listed = true;
        json_open(&recorder->json, NULL, '[');
        json_number(&recorder->json, NULL, block);
        write_contents(recorder, now, BLOCK_PREVIEW_BYTES);
        status = record_hex(recorder, now);
        json_close(&recorder->json, ']');
    }
    if (listed)
        json_close(&recorder->json, ']');
    return status;
}

/* Finds the recorded copy of `disk`, or adds a copy of all zeros. Returns 0, or -ENOMEM. */
static int find_recorded_disk(struct recorder *recorder, const struct disk *disk, size_t *index)
{
    for (*index = 0; *index < recorder->disks.count; ++*index) {
        if (recorder->disks.items[*index].disk == disk)
            return 0;
    }
    const struct recorded_disk added = {disk, calloc(1, IMAGE_BYTES)};
    const int status = added.bytes != NULL ? ARRAY_PUSH(&recorder->disks, added) : -ENOMEM;
    if (status != 0)
        free(added.bytes);
    return status;
}

/* Records a change of disk. Comparing names is enough: a name means the same disk for a whole run.
 */
static int record_mount(struct recorder *recorder, const char *name, size_t index)
{
    if (recorder->disk_name != NULL && strcmp(recorder->disk_name, name) == 0)
        return 0;
    free(recorder->disk_name);
    recorder->disk_name = strdup(name);
    json_number(&recorder->json, "disk", (int64_t)index);
    write_escaped(recorder, "name", name, strlen(name));
    return recorder->disk_name != NULL ? 0 : -ENOMEM;
}

static int record_state(struct recorder *recorder, const struct session *session)
{
    size_t index;
    int status = find_recorded_disk(recorder, session_disk(session), &index);
    if (status == 0)
        status = record_mount(recorder, session->disk_name, index);
    if (status != 0)
        return status;
    if (recorder->directory != session->directory)
        json_number(&recorder->json, "directory", session->directory);
    recorder->directory = session->directory;
    if (memcmp(recorder->buffer, session->buffer, BLOCK_BYTES) != 0) {
        memcpy(recorder->buffer, session->buffer, BLOCK_BYTES);
        json_open(&recorder->json, "buffer", '[');
        write_contents(recorder, session->buffer, BLOCK_BYTES);
        json_close(&recorder->json, ']');
    }
    uint8_t *recorded = recorder->disks.items[index].bytes;
    status = record_inodes(recorder, &session->fs->super, recorded);
    return status == 0 ? record_blocks(recorder, session_disk(session), recorded) : status;
}

static int record_step(struct recorder *recorder, int64_t line)
{
    struct memory_session *memory = recorder->memory;
    json_open(&recorder->json, NULL, '{');
    record_line(recorder, line);
    record_printed(recorder, "out", &memory->out);
    record_printed(recorder, "err", &memory->err);
    const int status = memory->session.fs != NULL ? record_state(recorder, &memory->session) : 0;
    json_close(&recorder->json, '}');
    return first_failure(status, recorder->json.out->status);
}

static void on_piece(void *context, int64_t line, const struct piece *piece)
{
    struct recorder *recorder = context;
    struct session *session = &recorder->memory->session;
    for (size_t i = 0; i < piece->length; i++, recorder->line_length++) {
        if (recorder->line_length < sizeof recorder->line)
            recorder->line[recorder->line_length] = piece->bytes[i];
        if (piece->bytes[i] != ' ' && piece->bytes[i] != '\t')
            recorder->line_has_words = true;
    }
    if (!piece->ends_line)
        return;
    if (recorder->line_has_words && !session->host_failed)
        recorder->status = record_step(recorder, line);
    if (recorder->status != 0 || session->host_failed)
        session->halted = true;
    recorder->line_length = 0;
    recorder->line_has_words = false;
}

int recording_write(struct memory_session *memory, const char *name, struct source script,
                    struct output *out)
{
    struct recorder recorder = {.memory = memory, .json = {.out = out}, .directory = ROOT_INODE};
    memory->session.explain = true;
    json_open(&recorder.json, NULL, '{');
    write_escaped(&recorder, "script", name, strlen(name));
    json_text(&recorder.json, "edition", memory->session.edition->year);
    json_open(&recorder.json, "steps", '[');
    const int status =
        script_run(&memory->session, name, script, &(struct observer){on_piece, &recorder});
    json_close(&recorder.json, ']');
    json_open(&recorder.json, "details", '[');
    output_text(out, output_string(&recorder.details));
    json_close(&recorder.json, ']');
    json_close(&recorder.json, '}');

    recorder.status = first_failure(recorder.status, output_close(&recorder.details));
    free(recorder.detail_ends.items);
    intmap_free(&recorder.detail_numbers);
    for (size_t i = 0; i < recorder.disks.count; i++)
        free(recorder.disks.items[i].bytes);
    free(recorder.disks.items);
    free(recorder.disk_name);
    return first_failure(first_failure(status, recorder.status), output_close(&recorder.scratch));
}
