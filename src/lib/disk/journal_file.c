#include "lib/disk/journal_file.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/folder.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/disk/host.h"

/* The real path, so that a symbolic link or a later chdir finds the same journal. */
static char *resolve(const char *path)
{
    char *real = realpath(path, NULL);
    return real != NULL || errno == ENOMEM ? real : strdup(path);
}

char *journal_path_of(const char *image_path)
{
    char *real = resolve(image_path);
    char *path = real != NULL ? concatenate(real, JOURNAL_SUFFIX) : NULL;
    free(real);
    return path;
}

int journal_file_locate(struct journal_file *file, const char *image_path, int image_fd)
{
    journal_file_free(file);
    if (fstat(image_fd, &file->image) != 0)
        return status_from_errno();
    if (!S_ISREG(file->image.st_mode) || file->image.st_nlink == 0)
        return 0;
    file->image_path = resolve(image_path);
    file->path = file->image_path != NULL ? concatenate(file->image_path, JOURNAL_SUFFIX) : NULL;
    return file->path != NULL ? 0 : -ENOMEM;
}

void journal_file_free(struct journal_file *file)
{
    free(file->image_path);
    free(file->path);
    file->image_path = file->path = NULL;
}

enum image_name journal_file_check_image(const struct journal_file *file)
{
    struct stat named;
    if (file->path == NULL || stat(file->image_path, &named) != 0)
        return NAMES_NOTHING;
    return is_same_file(&named, &file->image) ? NAMES_THE_IMAGE : NAMES_ANOTHER_FILE;
}

/* Whoever can make a file in an ordinary folder can also replace the image. In a sticky folder,
 * such as /tmp, anybody can leave a journal beside an image that is not theirs to change. */
static int check_owner(const struct journal_file *file, const struct stat *journal,
                       bool *is_trusted)
{
    const struct stat *image = &file->image;
    *is_trusted = journal->st_uid == image->st_uid || journal->st_uid == geteuid() ||
                  journal->st_uid == 0 || (image->st_mode & S_IWOTH) ||
                  ((image->st_mode & S_IWGRP) && journal->st_gid == image->st_gid);
    if (*is_trusted)
        return 0;
    struct stat facts;
    char *folder = folder_of(file->path);
    if (folder == NULL)
        return -ENOMEM;
    *is_trusted = stat(folder, &facts) == 0 && !(facts.st_mode & S_ISVTX);
    free(folder);
    return 0;
}

/* `*fd` is -1 if no regular file has the journal's name. */
static int open_existing(const struct journal_file *file, int flags, int *fd, bool *is_trusted)
{
    struct stat facts;
    int status = host_open(file->path, flags | O_NOFOLLOW, 0, fd);
    if (status == -ENOENT || status == -ENAMETOOLONG || status == -ELOOP || status == -EISDIR)
        return 0;
    if (status != 0)
        return host_forbids_writing(status) ? -ERR_OTHERS_JOURNAL : status;
    status = fstat(*fd, &facts) == 0 ? check_owner(file, &facts, is_trusted) : status_from_errno();
    /* Writing to a file with a second name would destroy whatever that name stands for. */
    if (status != 0 || !S_ISREG(facts.st_mode) || (flags != O_RDONLY && facts.st_nlink != 1)) {
        close(*fd);
        *fd = -1;
    }
    return status;
}

int journal_file_open_leftover(const struct journal_file *file, struct device **store,
                               bool *is_trusted)
{
    *store = NULL;
    int fd = -1;
    const int status = file->path != NULL ? open_existing(file, O_RDONLY, &fd, is_trusted) : 0;
    return fd >= 0 ? file_device_open(fd, FILE_READ_ONLY, store) : status;
}

int journal_file_remove(const struct journal_file *file)
{
    const int status = unlink(file->path) == 0 ? 0 : status_from_errno();
    return status == -ENOENT || host_forbids_writing(status) ? 0 : status;
}

/* `*fd` is -1 if the folder cannot have the file. */
static int open_new(const struct journal_file *file, int *fd)
{
    const int status = host_open(file->path, O_RDWR | O_CREAT | O_EXCL, 0600, fd);
    /* A full disk is not among these: that is a failure, and no reason to give up safety. */
    if (status != 0)
        return host_forbids_writing(status) || status == -ENAMETOOLONG ? 0 : status;
    /* Whoever can use the image may have to recover it, and nobody else should read its bytes. */
    return host_copy_permissions(*fd, &file->image, (file->image.st_mode & 0666) | 0600);
}

static int open_emptied(const struct journal_file *file, int *fd)
{
    bool is_trusted = false;
    const int status = open_existing(file, O_RDWR, fd, &is_trusted);
    if (*fd < 0 || !is_trusted)
        return *fd < 0 ? status : -ERR_OTHERS_JOURNAL;
    return ftruncate(*fd, 0) == 0 ? 0 : status_from_errno();
}

int journal_file_create(struct journal_file *file, bool reuse, bool sync, struct device **store)
{
    *store = NULL;
    int fd;
    int status = open_new(file, &fd);
    const bool is_new = fd >= 0;
    if (status == -EEXIST && reuse)
        status = open_emptied(file, &fd);
    if (fd < 0)
        return status;

    if (status == 0)
        status = fstat(fd, &file->created) == 0 ? 0 : status_from_errno();
    if (status == 0 && sync)
        status = host_sync_folder_of(file->path);
    if (status == 0)
        status = file_device_open(fd, sync ? FILE_SYNCED : FILE_WRITABLE, store);
    else
        close(fd);
    if (status == 0)
        file->creator = getpid();
    else if (is_new)
        unlink(file->path);
    return status;
}

bool journal_file_is_ours(const struct journal_file *file)
{
    struct stat named;
    return file->creator == getpid() && lstat(file->path, &named) == 0 &&
           is_same_file(&named, &file->created);
}
