/* Reading and writing through the journal, and the commit. */
#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/disk/apply.h"
#include "lib/disk/internal.h"

uint64_t disk_size(const struct disk *disk)
{
    return disk->journal.new_size;
}

int disk_write_error(const struct disk *disk)
{
    return disk->write_error;
}

/* How much of `length` bytes from `offset` lies in that offset's page. */
static size_t part_in_page(uint64_t offset, uint64_t length)
{
    return (size_t)min_u64(length, PAGE_BYTES - offset % PAGE_BYTES);
}

int disk_read(struct disk *disk, uint64_t offset, void *bytes, size_t length)
{
    /* The transaction may have made the disk shorter than the image file still is. */
    if (offset + length > disk_size(disk)) {
        const size_t present = (size_t)(disk_size(disk) - min_u64(offset, disk_size(disk)));
        memset((uint8_t *)bytes + present, 0, length - present);
        length = present;
    }
    int status = device_read(disk->image, offset, bytes, length);
    if (disk->journal.pages.count == 0)
        return status;
    for (size_t done = 0, part; status == 0 && done < length; done += part) {
        const uint64_t at = offset + done;
        uint32_t record;
        part = part_in_page(at, length - done);
        if (journal_find(&disk->journal, at / PAGE_BYTES, &record))
            status = journal_read(&disk->journal, record, at % PAGE_BYTES, (uint8_t *)bytes + done,
                                  part);
    }
    return status;
}

static int write_in_page(struct disk *disk, uint64_t offset, const uint8_t *bytes, size_t length)
{
    const uint64_t page = offset / PAGE_BYTES;
    const size_t at = offset % PAGE_BYTES;
    uint32_t record;
    if (journal_find(&disk->journal, page, &record))
        return journal_update(&disk->journal, record, at, bytes, length);

    uint8_t scratch[PAGE_BYTES];
    const uint8_t *old_bytes;
    int status = device_peek(disk->image, page * PAGE_BYTES, PAGE_BYTES, scratch, &old_bytes);
    if (status != 0 || memcmp(old_bytes + at, bytes, length) == 0)
        return status;
    if (disk->is_unpublished) {
        disk->wrote_unclaimed = true;
        return device_write(disk->image, offset, bytes, length);
    }
    status = disk_need_journal(disk);
    if (status != 0)
        return status;
    if (length == PAGE_BYTES)
        return journal_add(&disk->journal, page, old_bytes, bytes);
    uint8_t merged[PAGE_BYTES];
    memcpy(merged, old_bytes, PAGE_BYTES);
    memcpy(merged + at, bytes, length);
    return journal_add(&disk->journal, page, old_bytes, merged);
}

static int begin_write(struct disk *disk, uint64_t offset, uint64_t length)
{
    if (disk->write_error != 0)
        return disk->write_error;
    if (offset > disk_size(disk) || length > disk_size(disk) - offset)
        return -ERR_SHRUNK;
    return disk->options.may_fork && !disk->has_ownership ? disk_take_ownership(disk) : 0;
}

int disk_write(struct disk *disk, uint64_t offset, const void *bytes, size_t length)
{
    int status = begin_write(disk, offset, length);
    for (size_t done = 0, part; status == 0 && done < length; done += part) {
        part = part_in_page(offset + done, length - done);
        status = write_in_page(disk, offset + done, (const uint8_t *)bytes + done, part);
    }
    return status;
}

/* How many of the bytes at `offset` may skip the journal. A page that has a record may not. */
static size_t unrecorded_length(const struct disk *disk, uint64_t offset, size_t length)
{
    if (disk->options.access != DISK_WRITE || offset + length > disk->image->size)
        return 0;
    size_t clear = 0;
    uint32_t record;
    while (clear < length && !journal_find(&disk->journal, (offset + clear) / PAGE_BYTES, &record))
        clear += part_in_page(offset + clear, length - clear);
    return clear;
}

int disk_write_unclaimed(struct disk *disk, uint64_t offset, const void *bytes, size_t length)
{
    int status = begin_write(disk, offset, length);
    for (size_t done = 0, part; status == 0 && done < length; done += part) {
        const uint8_t *next = (const uint8_t *)bytes + done;
        part = unrecorded_length(disk, offset + done, length - done);
        if (part > 0) {
            disk->wrote_unclaimed = true;
            status = device_write(disk->image, offset + done, next, part);
        } else {
            part = part_in_page(offset + done, length - done);
            status = write_in_page(disk, offset + done, next, part);
        }
    }
    return status;
}

size_t disk_send(struct disk *disk, uint64_t offset, size_t length, int fd)
{
    return disk->journal.pages.count == 0 ? device_copy_file(disk->image, offset, length, fd, false)
                                          : 0;
}

size_t disk_receive_unclaimed(struct disk *disk, uint64_t offset, size_t length, int fd)
{
    length = disk->write_error == 0 ? unrecorded_length(disk, offset, length) : 0;
    disk->wrote_unclaimed |= length > 0;
    return length > 0 ? device_copy_file(disk->image, offset, length, fd, true) : 0;
}

int disk_fill(struct disk *disk, uint64_t offset, uint8_t byte, uint64_t length)
{
    uint8_t bytes[PAGE_BYTES];
    static const uint8_t zeros[PAGE_BYTES];
    if (byte != 0)
        memset(bytes, byte, sizeof bytes);
    int status = begin_write(disk, offset, length);
    for (uint64_t done = 0, part; status == 0 && done < length; done += part) {
        part = part_in_page(offset + done, length - done);
        status = write_in_page(disk, offset + done, byte != 0 ? bytes : zeros, (size_t)part);
    }
    return status;
}

int disk_copy(struct disk *disk, uint64_t to, uint64_t from, uint64_t length)
{
    int status = begin_write(disk, to, length);
    for (uint64_t done = 0, part; status == 0 && done < length; done += part) {
        uint8_t bytes[PAGE_BYTES];
        const uint8_t *source = bytes;
        uint32_t record;
        part = part_in_page(to + done, length - done);
        /* A whole page that has not changed is read where it lies in the image. */
        if (part == PAGE_BYTES && (from + done) % PAGE_BYTES == 0 &&
            from + done + part <= disk_size(disk) &&
            !journal_find(&disk->journal, (from + done) / PAGE_BYTES, &record))
            status = device_peek(disk->image, from + done, PAGE_BYTES, bytes, &source);
        else
            status = disk_read(disk, from + done, bytes, (size_t)part);
        if (status == 0)
            status = write_in_page(disk, to + done, source, (size_t)part);
    }
    return status;
}

int disk_resize(struct disk *disk, uint64_t size)
{
    if (size == disk_size(disk))
        return 0;
    int status = begin_write(disk, 0, 0);
    if (status == 0)
        status = disk_need_journal(disk);
    if (status == 0)
        disk->journal.new_size = size;
    return status;
}

/* A token harms an image that loses its journal, so a commit goes without one where it can. */
static bool needs_token(const struct disk *disk)
{
    const struct journal *journal = &disk->journal;
    const bool is_one_system_call =
        journal->pages.count == 0 ||
        (journal->pages.count == 1 && journal->new_size == journal->old_size &&
         !disk->options.sync &&
         device_write_is_atomic(disk->image, journal->pages.items[0] * PAGE_BYTES));
    return disk->journal_is_durable && !is_one_system_call;
}

/* From here on, the next open finishes the commit. After a failure the image is unchanged. */
static int begin_commit(struct disk *disk)
{
    struct journal *journal = &disk->journal;
    int status = journal_choose_token(journal, disk->image, random_next(&disk->tokens));
    if (status == 0)
        status = journal_write_header(journal);
    if (status == 0 && disk->options.sync)
        status = device_sync(journal->store);
    return status == 0 ? journal_place_token(journal, disk->image) : status;
}

static int apply_or_undo(struct disk *disk)
{
    const int status = journal_apply(&disk->journal, disk->image, disk->options.sync);
    if (status != 0 && journal_undo(&disk->journal, disk->image, disk->options.sync) != 0) {
        disk->commit_is_stuck = true;
        disk->write_error = status;
    }
    return status;
}

int disk_commit(struct disk *disk)
{
    const struct journal *journal = &disk->journal;
    if (disk->options.access != DISK_WRITE)
        return 0;
    if (disk->commit_is_stuck)
        return disk->write_error;
    /* The data must be safe before anything that points to it is. */
    int status = disk->wrote_unclaimed && disk->options.sync ? device_sync(disk->image) : 0;
    disk->wrote_unclaimed = false;
    if (status == 0 && needs_token(disk))
        status = begin_commit(disk);
    if (status == 0 && (journal->pages.count > 0 || journal->new_size != journal->old_size))
        status = apply_or_undo(disk);
    disk_rollback(disk);
    return status;
}

void disk_rollback(struct disk *disk)
{
    /* A reader keeps its records: they hold an interrupted commit, which its reads must still see.
     * So does a writer whose commit is stuck. */
    if (disk->options.access == DISK_WRITE && !disk->commit_is_stuck)
        journal_reset(&disk->journal, disk->image->size);
    disk->has_ownership = false;
}

int disk_sync(struct disk *disk)
{
    return device_sync(disk->image);
}
