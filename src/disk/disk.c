/* A disk's beginning and end, recovery included. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/status.h"
#include "disk/apply.h"
#include "disk/state.h"

int disk_new(struct device *image, struct disk_options options, struct disk **disk)
{
    *disk = calloc(1, sizeof **disk);
    if (*disk == NULL) {
        device_close(image);
        return -ENOMEM;
    }
    (*disk)->image = image;
    (*disk)->options = options;
    (*disk)->refusal = options.access == DISK_READ ? -EROFS : 0;
    journal_reset(&(*disk)->journal, image->size);
    return 0;
}

/* Copies `found` into the disk's own journal, in memory, so that reads see the commit whole. */
static int lay_over(struct disk *disk, const struct journal *found)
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

static int finish_commit(struct disk *disk, struct journal *found, bool half_applied)
{
    int status = half_applied ? journal_apply(found, disk->image) : 0;
    /* Also when nothing was left to do: the crash may have come just before the sync. */
    if (status == 0)
        status = device_sync(disk->image);
    if (status == 0)
        status = journal_unseal(found);
    journal_reset(&disk->journal, disk->image->size);
    return status;
}

int disk_recover(struct disk *disk, struct device *found)
{
    struct journal journal = {.store = found};
    enum journal_mark mark;
    bool half_applied = false;
    int status = journal_load(&journal, &mark);
    if (status == 0 && mark != MARK_NONE)
        status = journal_is_half_applied(&journal, mark, disk->image, &half_applied);
    if (status == 0 && mark != MARK_NONE && disk->options.access == DISK_WRITE)
        status = finish_commit(disk, &journal, half_applied);
    else if (status == 0 && half_applied)
        status = lay_over(disk, &journal);
    journal_free(&journal);
    return status;
}

int disk_attach(struct device *image, struct device *journal, struct disk_options options,
                struct disk **disk)
{
    int status = disk_new(image, options, disk);
    if (status == 0 && journal != NULL)
        status = disk_recover(*disk, journal);
    if (status == 0 && options.access == DISK_WRITE)
        (*disk)->journal.store = journal;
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

int disk_open_copy(struct disk *original, struct disk **disk)
{
    const size_t size = (size_t)disk_size(original);
    const int status = size == disk_size(original) ? disk_open_memory(NULL, size, disk) : -ENOMEM;
    if (status != 0 || size == 0)
        return status;
    return disk_read(original, 0, (*disk)->image->window, size);
}

int disk_rest(struct disk *disk)
{
    if (!disk->journal_on_file || disk->stranded)
        return 0;
    int status = device_close(disk->journal.store);
    disk->journal.store = NULL;
    disk->journal_on_file = false;
    if (unlink(disk->journal_path) != 0 && errno != ENOENT)
        status = first_failure(status, status_from_errno());
    return status;
}

int disk_close(struct disk *disk)
{
    if (disk == NULL)
        return 0;
    /* The journal goes while the image, and so the lock, is still held. */
    int status = disk_rest(disk);
    status = first_failure(status, device_close(disk->journal.store));
    status = first_failure(status, device_close(disk->image));
    journal_free(&disk->journal);
    free(disk->journal_path);
    free(disk);
    return status;
}
