#include "disk/journal_file.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/status.h"
#include "disk/host.h"

int journal_file_open(const char *path, bool writable, struct device **store)
{
    *store = NULL;
    int fd;
    int status = host_open(path, (writable ? O_RDWR : O_RDONLY) | O_NOFOLLOW, 0, &fd);
    if (status == 0)
        status = file_device_open(fd, writable ? FILE_SYNCED : FILE_READ_ONLY, store);
    const bool absent = status == -ENOENT || status == -ENAMETOOLONG;
    const bool not_a_journal = status == -ELOOP || status == -EISDIR || status == -ERR_NOT_A_FILE;
    return absent || not_a_journal ? 0 : status;
}

int journal_file_create(const char *path, mode_t image_mode, bool sync, struct device **store)
{
    *store = NULL;
    int fd;
    /* The journal holds the image's bytes, so it is no more public than the image. */
    int status = host_open(path, O_RDWR | O_CREAT | O_EXCL, (image_mode & 0666) | 0600, &fd);
    /* A full disk is not among these: that is a failure, and no reason to give up safety. */
    if (host_forbids_writing(status) || status == -ENAMETOOLONG || status == -EEXIST)
        return 0;
    if (status != 0)
        return status;

    status = file_device_open(fd, sync ? FILE_SYNCED : FILE_WRITABLE, store);
    if (status == 0 && sync)
        status = host_sync_folder_of(path);
    if (status != 0) {
        device_close(*store);
        *store = NULL;
        unlink(path);
    }
    return status;
}
