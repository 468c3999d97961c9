#include "disk/create.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/bytes.h"
#include "base/io.h"
#include "base/status.h"
#include "disk/host.h"
#include "disk/journal_file.h"
#include "disk/state.h"

#define TEMPORARY_SUFFIX ".fslab-new"

enum { COPY_CHUNK_BYTES = 64 * 1024 };

/* Opens a disk of zeros on a copy of `fd`, which so stays open and locked. */
static int open_blank(int fd, const struct new_image *image, struct disk **disk)
{
    struct stat facts;
    if (fstat(fd, &facts) != 0)
        return status_from_errno();
    if (S_ISREG(facts.st_mode) && (ftruncate(fd, 0) != 0 || ftruncate(fd, (off_t)image->size) != 0))
        return status_from_errno();
    const int copy = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (copy < 0)
        return status_from_errno();

    struct device *device;
    int status = file_device_open(copy, image->sync ? FILE_SYNCED : FILE_WRITABLE, &device);
    if (status == 0)
        status = disk_attach(
            device, NULL, (struct disk_options){.access = DISK_WRITE, .sync = image->sync}, disk);
    if (status != 0)
        return status;
    (*disk)->is_unpublished = true;
    if (S_ISREG(facts.st_mode))
        return 0;
    /* A device keeps its size, so the image is only the start of it. */
    if (device->size < image->size)
        return -ENOSPC;
    journal_reset(&(*disk)->journal, device->size = image->size);
    return disk_zero(*disk, 0, image->size);
}

static int build(int fd, const struct new_image *image)
{
    struct disk *disk = NULL;
    int status = open_blank(fd, image, &disk);
    if (status == 0)
        status = image->fill(disk, image->context);
    return first_failure(status, disk_close(disk));
}

static int drop_journal(const char *path)
{
    char *journal = concatenate(path, JOURNAL_SUFFIX);
    if (journal == NULL)
        return -ENOMEM;
    /* One that stays does no harm: it cannot prove that it belongs to the new image. */
    unlink(journal);
    free(journal);
    return 0;
}

/* Gives the new file the owner, where the host allows it, and the mode of the one it replaces. */
static int inherit(int fd, const struct stat *old)
{
    if (fchown(fd, old->st_uid, old->st_gid) != 0 && errno != EPERM && errno != EINVAL)
        return status_from_errno();
    return fchmod(fd, old->st_mode & 0777) == 0 || errno == EPERM ? 0 : status_from_errno();
}

static int build_in_place(const char *path, int old_fd, const struct new_image *image)
{
    if (old_fd >= 0)
        return build(old_fd, image);
    int fd;
    int status = host_open_locked(path, O_RDWR | O_CREAT | O_EXCL, 0666, &fd);
    if (status != 0)
        return status;
    status = build(fd, image);
    if (status != 0)
        unlink(path);
    close(fd);
    return status;
}

/* `old_fd` holds the file to be replaced, or is -1. */
static int build_and_rename(const char *path, int old_fd, const struct new_image *image)
{
    struct stat old;
    if (old_fd >= 0 && fstat(old_fd, &old) != 0)
        return status_from_errno();
    if (old_fd >= 0 && !S_ISREG(old.st_mode))
        return build(old_fd, image);
    char *temporary = concatenate(path, TEMPORARY_SUFFIX);
    if (temporary == NULL)
        return -ENOMEM;

    int fd;
    int status = host_open_locked(temporary, O_RDWR | O_CREAT | O_NOFOLLOW, 0666, &fd);
    if (status == 0) {
        if (old_fd >= 0)
            status = inherit(fd, &old);
        if (status == 0)
            status = build(fd, image);
        if (status == 0 && !image->replace && lstat(path, &old) == 0)
            status = -EEXIST;
        if (status == 0 && rename(temporary, path) != 0)
            status = status_from_errno();
        if (status != 0)
            unlink(temporary);
        else
            status = drop_journal(path);
        close(fd);
    } else if (host_forbids_writing(status) || status == -ENAMETOOLONG) {
        status = build_in_place(path, old_fd, image);
    } else if (status != -ERR_LOCKED) {
        unlink(temporary);
    }
    free(temporary);
    return status == 0 && image->sync ? host_sync_folder_of(path) : status;
}

static int open_old(const char *path, struct disk *held, int *fd)
{
    struct stat facts;
    if (held == NULL || held->options.access != DISK_WRITE || stat(path, &facts) != 0 ||
        !is_same_file(&facts, &held->file))
        return host_open_locked(path, O_RDWR, 0, fd);
    const int status = disk_rest(held);
    return status == 0 ? host_open(path, O_RDWR, 0, fd) : status;
}

int disk_create(const char *path, const struct new_image *image)
{
    struct stat facts;
    if (path[0] == '\0')
        return -ENOENT;
    if (!image->replace && lstat(path, &facts) == 0)
        return -EEXIST;
    int old_fd = -1;
    int status = open_old(path, image->held, &old_fd);
    if (status == -ENOENT)
        return build_and_rename(path, -1, image);
    if (status != 0)
        return status;

    /* Replace what a symbolic link points to, and not the link. */
    char *real = realpath(path, NULL);
    status = real != NULL ? build_and_rename(real, old_fd, image) : status_from_errno();
    free(real);
    close(old_fd);
    return status;
}

static int copy_from(struct disk *copy, void *original)
{
    uint8_t bytes[COPY_CHUNK_BYTES];
    int status = 0;
    for (uint64_t offset = 0; status == 0 && offset < disk_size(original); offset += sizeof bytes) {
        const size_t length = (size_t)min_u64(disk_size(original) - offset, sizeof bytes);
        status = disk_read(original, offset, bytes, length);
        if (status == 0 && !all_zero(bytes, length))
            status = disk_write_unclaimed(copy, offset, bytes, length);
    }
    return status == 0 ? disk_commit(copy) : status;
}

int disk_save_copy(struct disk *disk, const char *path, bool replace, bool sync)
{
    return disk_create(path,
                       &(struct new_image){disk_size(disk), replace, sync, copy_from, disk, NULL});
}
