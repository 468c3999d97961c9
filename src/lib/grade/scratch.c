#include "lib/grade/scratch.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/bytes.h"
#include "lib/base/folder.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/grade/tree.h"

int scratch_make(char **path)
{
    const char *chosen = getenv("TMPDIR");
    char *parent = realpath(chosen != NULL && chosen[0] != '\0' ? chosen : "/tmp", NULL);
    *path = parent != NULL ? path_join(parent, "fslab-XXXXXX") : NULL;
    const int status = *path != NULL && mkdtemp(*path) != NULL ? 0 : status_from_errno();
    free(parent);
    if (status != 0) {
        free(*path);
        *path = NULL;
    }
    return status;
}

int create_file(const char *folder, const char *name, const void *bytes, size_t length)
{
    char *path = path_join(folder, name);
    const int fd = path != NULL ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666) : -1;
    int status = fd >= 0 ? write_sparse(fd, bytes, length) : status_from_errno();
    if (fd >= 0 && close(fd) != 0)
        status = first_failure(status, status_from_errno());
    if (fd >= 0 && status != 0)
        unlink(path);
    free(path);
    return status;
}

int open_left_file(const char *path, int64_t *length)
{
    struct stat facts;
    const int fd = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    *length = fd >= 0 && fstat(fd, &facts) == 0 && S_ISREG(facts.st_mode) ? facts.st_size : -1;
    if (fd >= 0 && *length < 0)
        close(fd);
    return *length >= 0 ? fd : -1;
}

int read_left_file(const char *path, size_t limit, struct output *bytes, int64_t *length)
{
    const int fd = open_left_file(path, length);
    const int status =
        *length > 0 ? output_read_from(bytes, fd, (size_t)min_u64(limit, (uint64_t)*length)) : 0;
    if (fd >= 0)
        close(fd);
    return status;
}

static int append_file(const char *path, int to)
{
    char chunk[1 << 16];
    const int from = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    int status = from >= 0 ? 0 : status_from_errno();
    for (size_t got = 1; status == 0 && got > 0;) {
        status = read_some(from, chunk, sizeof chunk, &got);
        if (status == 0)
            status = write_all(to, chunk, got);
    }
    if (from >= 0)
        close(from);
    return status;
}

int copy_file(const char *from, const char *to, mode_t mode)
{
    const int fd = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    const int status = fd >= 0 ? append_file(from, fd) : status_from_errno();
    return fd >= 0 && close(fd) != 0 ? first_failure(status, status_from_errno()) : status;
}

/* A link stands for the file that it names. */
static int copy_entry(void *context, const struct tree_entry *entry)
{
    char *target = path_join(*(const char **)context, entry->relative);
    struct stat facts;
    int status = target != NULL ? 0 : -ENOMEM;
    if (status == 0 && S_ISDIR(entry->facts.st_mode))
        status = mkdir(target, 0777) == 0 ? 0 : status_from_errno();
    else if (status == 0 && stat(entry->path, &facts) == 0 && S_ISREG(facts.st_mode))
        status = copy_file(entry->path, target, 0666);
    free(target);
    return status;
}

int scratch_copy(const char *from, const char *to)
{
    return mkdir(to, 0777) == 0 ? tree_walk(from, copy_entry, &to) : status_from_errno();
}

/* Unlinks a file. A folder is moved up beside `top`'s others, so that no path ever grows long. */
static int remove_or_lift(const char *top, const char *folder, const char *name,
                          struct names *pending)
{
    char lifted_name[48];
    struct stat facts;
    snprintf(lifted_name, sizeof lifted_name, ".doomed-%zu", pending->count);
    char *path = path_join(folder, name);
    /* Most entries are files, and need only this one call. */
    if (path != NULL && unlink(path) == 0) {
        free(path);
        return 0;
    }
    char *lifted = path_join(top, lifted_name);
    int status =
        path != NULL && lifted != NULL && lstat(path, &facts) == 0 ? 0 : status_from_errno();
    if (status == 0 && !S_ISDIR(facts.st_mode)) {
        status = unlink(path) == 0 ? 0 : status_from_errno();
    } else if (status == 0) {
        status = chmod(path, 0700) == 0 && rename(path, lifted) == 0
                     ? names_take(pending, strdup(lifted))
                     : status_from_errno();
    }
    free(path);
    free(lifted);
    return status;
}

int scratch_remove(const char *path)
{
    struct names pending = {0};
    int status = chmod(path, 0700) == 0 ? names_take(&pending, strdup(path)) : status_from_errno();
    for (size_t next = 0; status == 0 && next < pending.count; next++) {
        struct names names = {0};
        status = folder_list(pending.items[next], &names);
        for (size_t i = 0; status == 0 && i < names.count; i++)
            status = remove_or_lift(path, pending.items[next], names.items[i], &pending);
        if (status == 0 && next > 0 && rmdir(pending.items[next]) != 0)
            status = status_from_errno();
        names_free(&names);
    }
    names_free(&pending);
    return status != 0 || rmdir(path) == 0 ? status : status_from_errno();
}
