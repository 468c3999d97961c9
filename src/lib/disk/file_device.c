/* A device on a host file. It uses pread and pwrite, and maps the file after many calls. */
#define _GNU_SOURCE /* copy_file_range */

#include "lib/disk/device.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/status.h"
#include "lib/disk/host.h"
#include "lib/disk/mapping.h"

/* Mapping a file and faulting its pages in costs about as much as this many system calls. So a
 * short run is faster without a mapping. */
enum { CALLS_BEFORE_MAPPING = 64 };

struct file_device {
    struct device device;
    int fd;
    enum file_use use;
    bool is_regular;
    uint64_t calls;
};

static struct file_device *as_file(struct device *device)
{
    return (struct file_device *)device;
}

static int check_not_shrunk(const struct file_device *file)
{
    const off_t end = lseek(file->fd, 0, SEEK_END);
    if (end < 0)
        return status_from_errno();
    return (uint64_t)end < file->device.size ? -ERR_SHRUNK : 0;
}

/* Only the first store to a mapped page changes the file's time. Tools such as rsync and make would
 * miss the later ones. A host that keeps no times is no reason to fail. */
static void update_time(struct file_device *file)
{
    if (file->device.window_written)
        futimens(file->fd, NULL);
    file->device.window_written = false;
}

static int close_window(struct file_device *file)
{
    /* If the file was cut inside the last mapped page, there was no SIGBUS, but stores were lost.
     */
    const bool may_have_shrunk = file->device.window_written || file->device.window_lost;
    update_time(file);
    mapping_close(&file->device);
    return may_have_shrunk ? check_not_shrunk(file) : 0;
}

static int update_window(struct file_device *file)
{
    if (file->device.window_lost)
        return close_window(file);
    if (++file->calls == CALLS_BEFORE_MAPPING && file->use != FILE_SYNCED)
        mapping_open(&file->device, file->fd, file->use == FILE_WRITABLE);
    return 0;
}

static int file_read(struct device *device, uint64_t offset, void *bytes, size_t length)
{
    struct file_device *file = as_file(device);
    int status = update_window(file);
    for (size_t done = 0; status == 0 && done < length;) {
        const ssize_t count =
            pread(file->fd, (char *)bytes + done, length - done, (off_t)(offset + done));
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            status = -ERR_SHRUNK;
        else if (errno != EINTR)
            status = status_from_errno();
    }
    return status;
}

static int file_write(struct device *device, uint64_t offset, const void *bytes, size_t length)
{
    struct file_device *file = as_file(device);
    int status = update_window(file);
    for (size_t done = 0; status == 0 && done < length;) {
        const ssize_t count =
            pwrite(file->fd, (const char *)bytes + done, length - done, (off_t)(offset + done));
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            status = -EIO;
        else if (errno != EINTR)
            status = status_from_errno();
    }
    return status;
}

static size_t file_copy(struct device *device, uint64_t offset, size_t length, int fd,
                        bool into_device)
{
#ifdef __linux__
    const int own = as_file(device)->fd;
    off_t at = (off_t)offset;
    const ssize_t count = into_device ? copy_file_range(fd, NULL, own, &at, length, 0)
                                      : copy_file_range(own, &at, fd, NULL, length, 0);
    return count > 0 ? (size_t)count : 0;
#else
    (void)device, (void)offset, (void)length, (void)fd, (void)into_device;
    return 0;
#endif
}

static int file_resize(struct device *device, uint64_t size)
{
    if (!as_file(device)->is_regular)
        return -ERR_FIXED_LENGTH;
    if (size > INT64_MAX)
        return -EFBIG;
    return ftruncate(as_file(device)->fd, (off_t)size) == 0 ? 0 : status_from_errno();
}

static int write_back_window(struct device *device)
{
    return device->window_written ? mapping_write_back(device) : 0;
}

static int file_sync(struct device *device)
{
    /* POSIX does not promise that fsync covers a mapping. */
    const int status = write_back_window(device);
    update_time(as_file(device));
    return first_failure(status, host_sync(as_file(device)->fd));
}

/* The count starts again, so a caller that flushes after every few calls never gets a window. */
static int file_flush(struct device *device)
{
    const int status = write_back_window(device);
    as_file(device)->calls = 0;
    return first_failure(status, close_window(as_file(device)));
}

static int file_close(struct device *device)
{
    struct file_device *file = as_file(device);
    int status = device->window != NULL ? close_window(file) : 0;
    if (close(file->fd) != 0)
        status = first_failure(status, status_from_errno());
    free(file);
    return status;
}

static int find_size(struct file_device *file, int fd)
{
    struct stat facts;
    if (fstat(fd, &facts) != 0)
        return status_from_errno();
    if (!S_ISREG(facts.st_mode) && !S_ISBLK(facts.st_mode))
        return S_ISDIR(facts.st_mode) ? -EISDIR : -ERR_NOT_A_FILE;
    file->is_regular = S_ISREG(facts.st_mode);
    const off_t end = file->is_regular ? facts.st_size : lseek(fd, 0, SEEK_END);
    file->device.size = (uint64_t)end;
    return end < 0 ? status_from_errno() : 0;
}

int file_device_open(int fd, enum file_use use, struct device **device)
{
    static const struct device_ops ops = {file_read,  file_write, file_resize, file_sync,
                                          file_close, file_copy,  file_flush};
    struct file_device *file = calloc(1, sizeof *file);
    const int status = file != NULL ? find_size(file, fd) : -ENOMEM;
    if (status != 0) {
        close(fd);
        free(file);
        return status;
    }
    file->device.ops = &ops;
    file->device.has_atomic_writes = true;
    file->fd = fd;
    file->use = use;
    *device = &file->device;
    return 0;
}
