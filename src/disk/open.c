/* Opens an image by its name on the host. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "base/status.h"
#include "disk/host.h"
#include "disk/journal_file.h"
#include "disk/state.h"

/* Settles the access, and if it had to give up writing, says why in `*refusal`. */
static int open_image(const char *path, struct disk_options *options, int *refusal, int *fd)
{
    if (options->access == DISK_WRITE || options->access == DISK_WRITE_OR_READ) {
        const int status = host_open_locked(path, O_RDWR, 0, fd);
        if (options->access == DISK_WRITE || !host_forbids_writing(status)) {
            options->access = DISK_WRITE;
            return status;
        }
        options->access = DISK_READ;
        *refusal = status;
    }
    return (options->keeps_writers_out ? host_open_locked : host_open)(path, O_RDONLY, 0, fd);
}

/* The real path, so that a symbolic link or a later chdir finds the same journal. */
static int place_journal(struct disk *disk, const char *path, int fd)
{
    if (fstat(fd, &disk->file) != 0)
        return status_from_errno();
    if (!S_ISREG(disk->file.st_mode) || disk->file.st_nlink == 0)
        return 0;
    char *real = realpath(path, NULL);
    if (real == NULL && errno == ENOMEM)
        return -ENOMEM;
    disk->journal_path = concatenate(real != NULL ? real : path, JOURNAL_SUFFIX);
    free(real);
    return disk->journal_path != NULL ? 0 : -ENOMEM;
}

static int recover_from_file(struct disk *disk)
{
    const bool writer = disk->options.access == DISK_WRITE;
    struct device *found;
    int status = journal_file_open(disk->journal_path, writer, &found);
    if (status != 0 || found == NULL)
        return status;
    status = disk_recover(disk, found);
    status = first_failure(status, device_close(found));
    /* In a read-only folder it has to stay, which is harmless now that its mark is clear. */
    if (status == 0 && writer && unlink(disk->journal_path) != 0 &&
        !host_forbids_writing(status_from_errno()))
        status = status_from_errno();
    return status;
}

int disk_open(const char *path, struct disk_options options, struct disk **disk)
{
    *disk = NULL;
    int refusal = 0;
    int fd;
    int status = open_image(path, &options, &refusal, &fd);
    if (status != 0)
        return status;

    const enum file_use use = options.access != DISK_WRITE ? FILE_READ_ONLY
                              : options.sync               ? FILE_SYNCED
                                                           : FILE_WRITABLE;
    struct device *image;
    status = file_device_open(fd, use, &image);
    if (status == 0)
        status = disk_new(image, options, disk);
    if (status != 0)
        return status;

    (*disk)->refusal = first_failure(refusal, (*disk)->refusal);
    status = place_journal(*disk, path, fd);
    if (status == 0 && (*disk)->journal_path != NULL)
        status = recover_from_file(*disk);
    if (status != 0) {
        disk_close(*disk);
        *disk = NULL;
    }
    return status;
}
