/* An image that has a name on the host: opening it, and keeping its journal's file beside it. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/disk/host.h"
#include "lib/disk/internal.h"

/* Decides between writing and reading. If the image cannot be written, `*write_error` says why. */
static int open_image(const char *path, struct disk_options *options, int *write_error, int *fd)
{
    if (options->access == DISK_WRITE || options->access == DISK_WRITE_OR_READ) {
        const int status = host_open_locked(path, O_RDWR, 0, fd);
        if (options->access == DISK_WRITE || !host_forbids_writing(status)) {
            options->access = DISK_WRITE;
            return status;
        }
        options->access = DISK_READ;
        *write_error = status;
    }
    return (options->keeps_writers_out ? host_open_locked : host_open)(path, O_RDONLY, 0, fd);
}

static int recover_from_file(struct disk *disk, bool *was_pending)
{
    struct device *found;
    bool is_trusted = false;
    *was_pending = false;
    int status = journal_file_open_leftover(&disk->journal_file, &found, &is_trusted);
    if (found == NULL)
        return status;
    status = disk_recover(disk, found, is_trusted, was_pending);
    status = first_failure(status, device_close(found));
    /* If the journal cannot be removed, it is harmless: the image no longer shows its token. */
    return status == 0 && disk->options.access == DISK_WRITE
               ? journal_file_remove(&disk->journal_file)
               : status;
}

int disk_open_file(int fd, struct disk_options options, struct disk **disk)
{
    const enum file_use use = options.access != DISK_WRITE ? FILE_READ_ONLY
                              : options.sync               ? FILE_SYNCED
                                                           : FILE_WRITABLE;
    struct device *image;
    const int status = file_device_open(fd, use, &image);
    return status == 0 ? disk_new(image, options, disk) : status;
}

int disk_open(const char *path, struct disk_options options, struct disk **disk)
{
    *disk = NULL;
    int write_error = 0;
    int fd;
    int status = open_image(path, &options, &write_error, &fd);
    if (status == 0)
        status = disk_open_file(fd, options, disk);
    if (status != 0)
        return status;

    bool was_pending;
    (*disk)->write_error = first_failure(write_error, (*disk)->write_error);
    (*disk)->fd = fd;
    (*disk)->opener = getpid();
    status = journal_file_locate(&(*disk)->journal_file, path, fd);
    if (status == 0)
        status = recover_from_file(*disk, &was_pending);
    if (status != 0) {
        disk_close(*disk);
        *disk = NULL;
    }
    return status;
}

/* `*store` is NULL if the journal can have no file. */
static int create_journal_file(struct disk *disk, struct device **store)
{
    struct journal_file *file = &disk->journal_file;
    *store = NULL;
    /* Once the image has lost its name, a journal of that name would be another image's. */
    if (disk->options.access != DISK_WRITE || journal_file_check_image(file) != NAMES_THE_IMAGE)
        return 0;
    int status = journal_file_create(file, false, disk->options.sync, store);
    if (status != -EEXIST)
        return status;
    /* Our parent or child made this journal, or we could not remove it when we opened the image. */
    bool was_pending;
    status = recover_from_file(disk, &was_pending);
    if (status == 0 && was_pending)
        return -ERR_IMAGE_CHANGED;
    return status == 0 ? journal_file_create(file, true, disk->options.sync, store) : status;
}

int disk_need_journal(struct disk *disk)
{
    if (disk->journal.store != NULL)
        return 0;
    struct device *store;
    const int status = create_journal_file(disk, &store);
    if (store != NULL)
        disk_use_durable_journal(disk, store);
    return status != 0 || store != NULL ? status : memory_device_open(0, &disk->journal.store);
}

int disk_remove_journal(struct disk *disk)
{
    if (disk->opener == 0 || disk->options.access != DISK_WRITE || disk->commit_is_stuck)
        return 0;
    /* The name may now be another process's journal, after a fork, or another image's. */
    const bool is_ours = disk->journal_is_durable && journal_file_is_ours(&disk->journal_file);
    const int status = device_close(disk->journal.store);
    disk->journal.store = NULL;
    disk->journal_is_durable = false;
    return first_failure(status, is_ours ? journal_file_remove(&disk->journal_file) : 0);
}

int disk_take_ownership(struct disk *disk)
{
    int status = host_lock(disk->fd, LOCK_EXCLUSIVE);
    if (status == 0 && disk->journal_is_durable && !journal_file_is_ours(&disk->journal_file))
        status = disk_remove_journal(disk);
    if (status == 0)
        status = disk_need_journal(disk);
    disk->has_ownership = status == 0;
    return status;
}

int disk_pause(struct disk *disk)
{
    const int status = device_flush(disk->image);
    return first_failure(status, disk_remove_journal(disk));
}

bool disk_was_replaced(const struct disk *disk)
{
    return journal_file_check_image(&disk->journal_file) == NAMES_ANOTHER_FILE;
}

int disk_follow_rename(struct disk *disk, const char *path)
{
    if (journal_file_check_image(&disk->journal_file) == NAMES_THE_IMAGE)
        return 0;
    const int status = disk_remove_journal(disk);
    return status == 0 ? journal_file_locate(&disk->journal_file, path, disk->fd) : status;
}

bool disk_cannot_keep_sync(struct disk *disk)
{
    /* A failure here comes again at the first write, which reports it. */
    return disk->options.sync && disk->options.access == DISK_WRITE &&
           disk_need_journal(disk) == 0 && !disk->journal_is_durable;
}

void disk_describe_failure(const char *path, int status, struct output *out)
{
    const bool is_about_journal = status == -ERR_OTHERS_JOURNAL || status == -ERR_NEWER_JOURNAL;
    char *journal = is_about_journal ? journal_path_of(path) : NULL;
    output_text(out, status_text(status));
    if (journal != NULL)
        output_format(out, " (the journal is %s)", escaped(journal).text);
    free(journal);
}
