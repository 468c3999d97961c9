/* Creating and closing a disk, and recovery after a crash. */
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "lib/base/status.h"
#include "lib/disk/apply.h"
#include "lib/disk/host.h"
#include "lib/disk/internal.h"

int disk_new(struct device *image, struct disk_options options, struct disk **disk)
{
    *disk = calloc(1, sizeof **disk);
    if (*disk == NULL) {
        device_close(image);
        return -ENOMEM;
    }
    (*disk)->image = image;
    (*disk)->options = options;
    (*disk)->write_error = options.access == DISK_READ ? -EROFS : 0;
    journal_reset(&(*disk)->journal, image->size);
    return 0;
}

/* For a reader: copies the interrupted commit into a journal in memory. Reads then see the finished
 * commit, and the image is not written. */
static int overlay_journal(struct disk *disk, const struct journal *found)
{
    int status = memory_device_open(0, &disk->journal.store);
    for (uint32_t record = 0; status == 0 && record < found->pages.count; record++) {
        uint8_t scratch[PAGE_BYTES];
        const uint8_t *bytes;
        status = journal_peek(found, record, NEW_BYTES, scratch, &bytes);
        if (status == 0)
            status = journal_add(&disk->journal, found->pages.items[record], bytes, bytes);
    }
    disk->journal.new_size = found->new_size;
    return status;
}

static int finish_commit(struct disk *disk, const struct journal *found, bool is_pending)
{
    /* The sync is needed even if nothing is left to do: the crash may have come just before it. */
    const int status =
        is_pending ? journal_apply(found, disk->image, true) : device_sync(disk->image);
    if (is_pending)
        journal_reset(&disk->journal, disk->image->size);
    return status;
}

int disk_recover(struct disk *disk, struct device *found, bool is_trusted, bool *was_pending)
{
    struct journal journal = {.store = found};
    enum journal_kind kind;
    *was_pending = false;
    int status = journal_load(&journal, &kind);
    if (status == 0)
        status = journal_is_pending(&journal, kind, disk->image, was_pending);
    if (status == 0 && *was_pending && !is_trusted)
        status = -ERR_OTHERS_JOURNAL;
    if (status == 0 && kind != JOURNAL_INCOMPLETE && disk->options.access == DISK_WRITE)
        status = finish_commit(disk, &journal, *was_pending);
    else if (status == 0 && *was_pending)
        status = overlay_journal(disk, &journal);
    journal_free(&journal);
    return status;
}

void disk_use_durable_journal(struct disk *disk, struct device *store)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    disk->journal.store = store;
    disk->journal_is_durable = true;
    /* Tokens need not be secret, only different from every other run's. */
    disk->tokens.state += (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
    disk->tokens.state = random_next(&disk->tokens) + (uint64_t)getpid();
}

int disk_attach(struct device *image, struct device *journal, struct disk_options options,
                struct disk **disk)
{
    bool was_pending;
    int status = disk_new(image, options, disk);
    if (status == 0)
        status = disk_recover(*disk, journal, true, &was_pending);
    if (status == 0 && options.access == DISK_WRITE)
        disk_use_durable_journal(*disk, journal);
    else
        device_close(journal);
    if (status != 0) {
        disk_close(*disk);
        *disk = NULL;
    }
    return status;
}

int disk_open_memory(const void *bytes, size_t size, struct disk **disk)
{
    struct device *image;
    const int status = memory_device_open(size, &image);
    if (status != 0)
        return status;
    if (bytes != NULL && size > 0)
        memcpy(image->window, bytes, size);
    return disk_new(image, (struct disk_options){.access = DISK_WRITE}, disk);
}

int disk_open_bytes(uint8_t *bytes, size_t size, struct disk **disk)
{
    struct device *image;
    const int status = memory_device_borrow(bytes, size, &image);
    return status == 0 ? disk_new(image, (struct disk_options){.access = DISK_WRITE}, disk)
                       : status;
}

int disk_open_descriptor(int fd, struct disk **disk)
{
    struct device *image;
    const int status = file_device_open(fd, FILE_READ_ONLY, &image);
    return status == 0 ? disk_new(image, (struct disk_options){.access = DISK_READ}, disk) : status;
}

int disk_open_copy(struct disk *original, struct disk **disk)
{
    const size_t size = (size_t)disk_size(original);
    const int status = size == disk_size(original) ? disk_open_memory(NULL, size, disk) : -ENOMEM;
    if (status != 0 || size == 0)
        return status;
    return disk_read(original, 0, (*disk)->image->window, size);
}

int disk_close(struct disk *disk)
{
    if (disk == NULL)
        return 0;
    /* Remove the journal first, while the image is still open and locked. */
    int status = disk_remove_journal(disk);
    /* Closing is not enough: a forked child would keep the lock until it ended. */
    if (disk->options.may_fork && disk->opener == getpid())
        status = first_failure(status, host_lock(disk->fd, LOCK_NONE));
    status = first_failure(status, device_close(disk->journal.store));
    status = first_failure(status, device_close(disk->image));
    journal_free(&disk->journal);
    journal_file_free(&disk->journal_file);
    free(disk);
    return status;
}
