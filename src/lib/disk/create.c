#include "lib/disk/create.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/bytes.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/disk/host.h"
#include "lib/disk/internal.h"
#include "lib/disk/journal_file.h"

#define TEMPORARY_SUFFIX ".fslab-new"

enum { COPY_CHUNK_BYTES = 64 * 1024 };

/* Opens a disk on a duplicate of `fd`, so `fd` stays open and locked after the disk is closed. */
static int open_duplicate(int fd, struct disk_options options, struct disk **disk)
{
    const int copy = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    return copy >= 0 ? disk_open_file(copy, options, disk) : status_from_errno();
}

/* A device keeps its size, so the image is only the start of it. */
static int clear_device(struct disk *disk, uint64_t size)
{
    if (disk->image->size < size)
        return -ENOSPC;
    journal_reset(&disk->journal, disk->image->size = size);
    return disk_zero(disk, 0, size);
}

static int build(int fd, const struct new_image *image)
{
    struct stat facts;
    if (fstat(fd, &facts) != 0)
        return status_from_errno();
    if (S_ISREG(facts.st_mode) && (ftruncate(fd, 0) != 0 || ftruncate(fd, (off_t)image->size) != 0))
        return status_from_errno();
    struct disk *disk = NULL;
    int status =
        open_duplicate(fd, (struct disk_options){.access = DISK_WRITE, .sync = image->sync}, &disk);
    if (disk == NULL)
        return status;
    disk->is_unpublished = true;
    status = S_ISREG(facts.st_mode) ? buffered_device_wrap(&disk->image)
                                    : clear_device(disk, image->size);
    if (status == 0)
        status = image->fill(disk, image->context);
    return first_failure(status, disk_close(disk));
}

static int drop_journal(const char *path)
{
    char *journal = concatenate(path, JOURNAL_SUFFIX);
    if (journal == NULL)
        return -ENOMEM;
    /* If this fails, the old journal is harmless: the new image does not show its token. */
    unlink(journal);
    free(journal);
    return 0;
}

/* `old_fd` holds the file to be overwritten, or is -1. */
static int build_in_place(const char *path, int old_fd, const struct new_image *image)
{
    if (old_fd >= 0)
        return build(old_fd, image);
    int fd;
    int status = host_open_locked(path, O_RDWR | O_CREAT | O_EXCL, 0666, &fd);
    if (status != 0)
        return status;
    status = build(fd, image);
    close(fd);
    if (status != 0)
        unlink(path);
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

/* Copies the finished image in `built_fd` to `path`, where it cannot be renamed. */
static int copy_into_place(int built_fd, const char *path, int old_fd, bool sync)
{
    struct disk *built = NULL;
    int status = open_duplicate(built_fd, (struct disk_options){.access = DISK_READ}, &built);
    if (status == 0)
        status = build_in_place(
            path, old_fd,
            &(struct new_image){
                .size = disk_size(built), .sync = sync, .fill = copy_from, .context = built});
    return first_failure(status, disk_close(built));
}

/* For a folder in which no file can be created. The old image stays whole if the build fails. */
static int build_elsewhere(const char *path, int old_fd, const struct new_image *image)
{
    FILE *temporary = old_fd >= 0 ? tmpfile() : NULL;
    if (temporary == NULL)
        return build_in_place(path, old_fd, image);
    int status = build(fileno(temporary), image);
    if (status == 0)
        status = copy_into_place(fileno(temporary), path, old_fd, image->sync);
    fclose(temporary);
    return status;
}

/* VirtualBox's shared folders do not rename an open file, and a file that Docker has bound cannot
 * be replaced. Nor can another user's, in a folder such as /tmp. */
static bool rename_is_refused(int status)
{
    return host_forbids_writing(status) || host_lacks_feature(status) || status == -EBUSY ||
           status == -EXDEV;
}

/* Builds the image in `temporary`, which is open as `fd`, and moves it to `path`. */
static int build_and_move(const char *temporary, int fd, const char *path, int old_fd,
                          const struct new_image *image)
{
    struct stat old;
    int status = 0;
    if (old_fd >= 0)
        status = fstat(old_fd, &old) == 0 ? host_copy_permissions(fd, &old, old.st_mode & 0777)
                                          : status_from_errno();
    if (status == 0)
        status = build(fd, image);
    if (status == 0 && !image->replace && lstat(path, &old) == 0)
        status = -EEXIST;
    const bool is_renamed = status == 0 && rename(temporary, path) == 0;
    if (status == 0 && !is_renamed)
        status = rename_is_refused(status_from_errno())
                     ? copy_into_place(fd, path, old_fd, image->sync)
                     : status_from_errno();
    /* Remove it while it is locked, if the host allows that. Later, another process could be using
     * it. */
    const bool is_gone = is_renamed || unlink(temporary) == 0;
    if (status == 0)
        status = drop_journal(path);
    close(fd);
    if (!is_gone)
        unlink(temporary);
    return status;
}

/* `old_fd` holds the file to be replaced, or is -1. */
static int create_or_replace(const char *path, int old_fd, const struct new_image *image)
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
    if (status == 0)
        status = build_and_move(temporary, fd, path, old_fd, image);
    else if (host_forbids_writing(status) || status == -ENAMETOOLONG)
        status = build_elsewhere(path, old_fd, image);
    else if (status != -ERR_LOCKED)
        unlink(temporary);
    free(temporary);
    return status == 0 && image->sync ? host_sync_folder_of(path) : status;
}

static int open_old(const char *path, struct disk *held, int *fd)
{
    struct stat facts;
    if (held == NULL || held->options.access != DISK_WRITE || stat(path, &facts) != 0 ||
        !is_same_file(&facts, &held->journal_file.image))
        return host_open_locked(path, O_RDWR, 0, fd);
    const int status = disk_remove_journal(held);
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
        return create_or_replace(path, -1, image);
    if (status != 0)
        return status;

    /* Replace what a symbolic link points to, and not the link. */
    char *real = realpath(path, NULL);
    status = real != NULL ? create_or_replace(real, old_fd, image) : status_from_errno();
    free(real);
    close(old_fd);
    return status;
}

int disk_save_copy(struct disk *disk, const char *path, bool replace, bool sync)
{
    return disk_create(path,
                       &(struct new_image){disk_size(disk), replace, sync, copy_from, disk, NULL});
}
