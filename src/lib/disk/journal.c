#include "lib/disk/journal.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/hash.h"
#include "lib/base/status.h"

enum {
    VERSION = 2,

    MAGIC_BYTES = 8,
    VERSION_AT = 8,
    COUNT_AT = 12,
    OLD_SIZE_AT = 16,
    NEW_SIZE_AT = 24,
    TOKEN_OFFSET_AT = 32,
    TOKEN_AT = 40,
    INVERTED_TOKEN_AT = 48, /* so that a header written in part names no token, such as zeros */
    HEADER_BYTES = 64,

    V1_CHECKSUM_AT = 32,
    V1_MARK_AT = 40,
    V1_MARK_ORDERED = 1,
    V1_MARK_SYNCED = 2,

    LABEL_BYTES = 64, /* the page's number, padded so that copies stay aligned */
    RECORD_BYTES = LABEL_BYTES + 2 * PAGE_BYTES
};

static const uint8_t magic[MAGIC_BYTES] = {'f', 's', 'l', 'a', 'b', 'j', 'n', 'l'};

static uint64_t record_offset(uint64_t record)
{
    return HEADER_BYTES + record * RECORD_BYTES;
}

static uint64_t side_offset(uint32_t record, enum journal_side side)
{
    return record_offset(record) + LABEL_BYTES + (side == NEW_BYTES ? PAGE_BYTES : 0);
}

static int index_page(struct journal *journal, uint64_t page)
{
    const size_t record = journal->pages.count;
    if (record >= UINT32_MAX)
        return -EFBIG;
    if (ARRAY_RESERVE(&journal->pages, record + 1) != 0 ||
        intmap_put(&journal->records, page, (uint32_t)record) != 0)
        return -ENOMEM;
    journal->pages.items[journal->pages.count++] = page;
    return 0;
}

/* Outside the window each write is a system call, so write the whole record at once. */
static int append_record(struct journal *journal, uint32_t record, uint64_t page,
                         const uint8_t *old_bytes, const uint8_t *new_bytes)
{
    uint8_t bytes[RECORD_BYTES] = {0};
    put_le64(bytes, page);
    memcpy(bytes + LABEL_BYTES, old_bytes, PAGE_BYTES);
    memcpy(bytes + LABEL_BYTES + PAGE_BYTES, new_bytes, PAGE_BYTES);
    return device_write(journal->store, record_offset(record), bytes, sizeof bytes);
}

static int overwrite_record(struct journal *journal, uint32_t record, uint64_t page,
                            const uint8_t *old_bytes, const uint8_t *new_bytes)
{
    uint8_t label[sizeof page];
    put_le64(label, page);
    int status = device_write(journal->store, record_offset(record), label, sizeof label);
    if (status == 0)
        status =
            device_write(journal->store, side_offset(record, OLD_BYTES), old_bytes, PAGE_BYTES);
    return status == 0 ? journal_update(journal, record, 0, new_bytes, PAGE_BYTES) : status;
}

int journal_add(struct journal *journal, uint64_t page, const uint8_t *old_bytes,
                const uint8_t *new_bytes)
{
    const uint32_t record = (uint32_t)journal->pages.count;
    const int status = record_offset(record + UINT64_C(1)) <=
                               min_u64(journal->store->size, journal->store->window_capacity)
                           ? overwrite_record(journal, record, page, old_bytes, new_bytes)
                           : append_record(journal, record, page, old_bytes, new_bytes);
    return status == 0 ? index_page(journal, page) : status;
}

int journal_read(const struct journal *journal, uint32_t record, size_t at, void *bytes,
                 size_t length)
{
    return device_read(journal->store, side_offset(record, NEW_BYTES) + at, bytes, length);
}

int journal_update(struct journal *journal, uint32_t record, size_t at, const void *bytes,
                   size_t length)
{
    return device_write(journal->store, side_offset(record, NEW_BYTES) + at, bytes, length);
}

int journal_peek(const struct journal *journal, uint32_t record, enum journal_side side,
                 uint8_t scratch[PAGE_BYTES], const uint8_t **bytes)
{
    return device_peek(journal->store, side_offset(record, side), PAGE_BYTES, scratch, bytes);
}

int journal_write_header(struct journal *journal)
{
    uint8_t header[HEADER_BYTES] = {0};
    memcpy(header, magic, MAGIC_BYTES);
    put_le32(header + VERSION_AT, VERSION);
    put_le32(header + COUNT_AT, (uint32_t)journal->pages.count);
    put_le64(header + OLD_SIZE_AT, journal->old_size);
    put_le64(header + NEW_SIZE_AT, journal->new_size);
    put_le64(header + TOKEN_OFFSET_AT, journal->token.offset);
    memcpy(header + TOKEN_AT, journal->token.bytes, WORD_BYTES);
    put_le64(header + INVERTED_TOKEN_AT, ~get_le64(journal->token.bytes));
    return device_write(journal->store, 0, header, sizeof header);
}

/* Stops early at a record that is invalid: its page is out of range, or has a record already. */
static int index_records(struct journal *journal, uint32_t count)
{
    const uint64_t page_limit =
        divide_up(max_u64(journal->old_size, journal->new_size), PAGE_BYTES);
    int status = 0;
    for (uint32_t record = 0; status == 0 && record < count; record++) {
        uint8_t label[sizeof(uint64_t)];
        uint32_t earlier;
        status = device_read(journal->store, record_offset(record), label, sizeof label);
        if (status != 0 || get_le64(label) >= page_limit ||
            journal_find(journal, get_le64(label), &earlier))
            break;
        status = index_page(journal, get_le64(label));
    }
    return status;
}

static bool load_token(struct journal *journal, const uint8_t *header)
{
    struct token *token = &journal->token;
    token->offset = get_le64(header + TOKEN_OFFSET_AT);
    memcpy(token->bytes, header + TOKEN_AT, WORD_BYTES);
    token->is_used = get_le64(header + INVERTED_TOKEN_AT) == ~get_le64(token->bytes) &&
                     token->offset % WORD_BYTES == 0 &&
                     journal_find(journal, token->offset / PAGE_BYTES, &token->record);
    return token->is_used;
}

/* A synced journal has a checksum, over the fields before it and every record whole. */
static int load_version_1(const struct journal *journal, const uint8_t *header,
                          enum journal_kind *kind)
{
    const uint64_t stored = get_le64(header + V1_CHECKSUM_AT);
    if (header[V1_MARK_AT] == V1_MARK_ORDERED && stored == 0)
        *kind = JOURNAL_V1_ORDERED;
    if (header[V1_MARK_AT] != V1_MARK_SYNCED)
        return 0;
    uint64_t sum = hash_bytes(HASH_START, header, V1_CHECKSUM_AT);
    for (size_t record = 0; record < journal->pages.count; record++) {
        uint8_t bytes[RECORD_BYTES];
        const int status = device_read(journal->store, record_offset(record), bytes, sizeof bytes);
        if (status != 0)
            return status;
        sum = hash_bytes(sum, bytes, sizeof bytes);
    }
    if (sum == stored)
        *kind = JOURNAL_V1_SYNCED;
    return 0;
}

int journal_load(struct journal *journal, enum journal_kind *kind)
{
    *kind = JOURNAL_INCOMPLETE;
    uint8_t header[HEADER_BYTES];
    int status = device_read(journal->store, 0, header, sizeof header);
    if (status != 0 || memcmp(header, magic, MAGIC_BYTES) != 0)
        return status;
    const uint32_t version = get_le32(header + VERSION_AT);
    if (version > VERSION)
        return -ERR_NEWER_JOURNAL;

    const uint32_t count = get_le32(header + COUNT_AT);
    journal_reset(journal, get_le64(header + OLD_SIZE_AT));
    journal->new_size = get_le64(header + NEW_SIZE_AT);
    if (record_offset(count) > journal->store->size ||
        max_u64(journal->old_size, journal->new_size) > INT64_MAX)
        return 0;
    status = index_records(journal, count);
    if (status != 0 || journal->pages.count != count)
        return status;
    if (version == VERSION && load_token(journal, header))
        *kind = JOURNAL_WITH_TOKEN;
    return version == 1 ? load_version_1(journal, header, kind) : 0;
}

void journal_reset(struct journal *journal, uint64_t size)
{
    journal->pages.count = 0;
    intmap_clear(&journal->records);
    journal->old_size = journal->new_size = size;
    journal->token.is_used = false;
}

void journal_free(struct journal *journal)
{
    free(journal->pages.items);
    intmap_free(&journal->records);
}
