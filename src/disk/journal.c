#include "disk/journal.h"

#include <stdlib.h>

#include "base/bytes.h"
#include "base/hash.h"
#include "base/status.h"

enum {
    VERSION = 1,

    MAGIC_BYTES = 8,
    VERSION_AT = 8,
    COUNT_AT = 12,
    OLD_SIZE_AT = 16,
    NEW_SIZE_AT = 24,
    CHECKSUM_AT = 32,
    MARK_AT = 40,
    HEADER_BYTES = 64,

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

/* Outside the window each write is a system call, so there the record goes as one. */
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
    return status == 0 ? journal_amend(journal, record, 0, new_bytes, PAGE_BYTES) : status;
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

int journal_amend(struct journal *journal, uint32_t record, size_t at, const void *bytes,
                  size_t length)
{
    return device_write(journal->store, side_offset(record, NEW_BYTES) + at, bytes, length);
}

int journal_peek(const struct journal *journal, uint32_t record, enum journal_side side,
                 uint8_t scratch[PAGE_BYTES], const uint8_t **bytes)
{
    return device_peek(journal->store, side_offset(record, side), PAGE_BYTES, scratch, bytes);
}

/* Over the header's fields before the checksum, and every record whole. */
static int checksum(const struct journal *journal, const uint8_t *header, uint64_t *sum)
{
    *sum = hash_bytes(HASH_START, header, CHECKSUM_AT);
    for (size_t record = 0; record < journal->pages.count; record++) {
        uint8_t bytes[RECORD_BYTES];
        const int status = device_read(journal->store, record_offset(record), bytes, sizeof bytes);
        if (status != 0)
            return status;
        *sum = hash_bytes(*sum, bytes, sizeof bytes);
    }
    return 0;
}

static int write_mark(struct journal *journal, enum journal_mark mark)
{
    const uint8_t byte = (uint8_t)mark;
    return device_write(journal->store, MARK_AT, &byte, 1);
}

int journal_seal(struct journal *journal, enum journal_mark mark)
{
    uint8_t header[HEADER_BYTES] = {0};
    memcpy(header, magic, MAGIC_BYTES);
    put_le32(header + VERSION_AT, VERSION);
    put_le32(header + COUNT_AT, (uint32_t)journal->pages.count);
    put_le64(header + OLD_SIZE_AT, journal->old_size);
    put_le64(header + NEW_SIZE_AT, journal->new_size);

    /* A killed process cannot reorder its writes, so there the mark alone proves the rest. */
    uint64_t sum = 0;
    int status = mark == MARK_SYNCED ? checksum(journal, header, &sum) : 0;
    put_le64(header + CHECKSUM_AT, sum);
    if (status == 0)
        status = device_write(journal->store, 0, header, sizeof header);
    if (status == 0)
        status = write_mark(journal, mark);
    if (status == 0 && mark == MARK_SYNCED)
        status = device_sync(journal->store);
    return status;
}

int journal_unseal(struct journal *journal)
{
    return write_mark(journal, MARK_NONE);
}

/* Stops short at a record that no transaction could have written. */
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

int journal_load(struct journal *journal, enum journal_mark *mark)
{
    *mark = MARK_NONE;
    uint8_t header[HEADER_BYTES];
    int status = device_read(journal->store, 0, header, sizeof header);
    if (status != 0 || memcmp(header, magic, MAGIC_BYTES) != 0)
        return status;
    if (get_le32(header + VERSION_AT) > VERSION)
        return -ERR_NEWER_JOURNAL;

    const uint32_t count = get_le32(header + COUNT_AT);
    journal_reset(journal, get_le64(header + OLD_SIZE_AT));
    journal->new_size = get_le64(header + NEW_SIZE_AT);
    if ((header[MARK_AT] != MARK_ORDERED && header[MARK_AT] != MARK_SYNCED) ||
        record_offset(count) > journal->store->size ||
        max_u64(journal->old_size, journal->new_size) > INT64_MAX)
        return 0;

    uint64_t sum = 0;
    status = index_records(journal, count);
    if (status == 0 && header[MARK_AT] == MARK_SYNCED)
        status = checksum(journal, header, &sum);
    if (status == 0 && journal->pages.count == count && sum == get_le64(header + CHECKSUM_AT))
        *mark = (enum journal_mark)header[MARK_AT];
    return status;
}

void journal_reset(struct journal *journal, uint64_t size)
{
    journal->pages.count = 0;
    intmap_clear(&journal->records);
    journal->old_size = journal->new_size = size;
}

void journal_free(struct journal *journal)
{
    free(journal->pages.items);
    intmap_free(&journal->records);
}
