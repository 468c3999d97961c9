#include "spy/spy.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/folder.h"
#include "lib/base/io.h"

static bool is_open_as(const char *path, int fd)
{
    struct stat named;
    struct stat held;
    return stat(path, &named) == 0 && fstat(fd, &held) == 0 && is_same_file(&named, &held);
}

/* Names the file by what the working directory calls it, and that folder itself as ".". */
static void log_call(const char *call, int fd)
{
    const char *path = getenv("SPY_LOG");
    FILE *log = path != NULL ? fopen(path, "a") : NULL;
    if (log == NULL)
        return;
    struct names names = {0};
    const char *name = is_open_as(".", fd) ? "." : "-";
    folder_list(".", &names);
    for (size_t i = 0; i < names.count; i++)
        name = is_open_as(names.items[i], fd) ? names.items[i] : name;
    fprintf(log, "%s %s\n", call, name);
    fclose(log);
    names_free(&names);
}

static bool host_is(const char *word)
{
    const char *words = getenv("SPY_HOST");
    return words != NULL && strstr(words, word) != NULL;
}

static int refuse(int error)
{
    errno = error;
    return -1;
}

static bool is_kept(const char *path)
{
    enum { MOST_DESCRIPTORS = 64 };
    for (int fd = 0; host_is("keeps-open-files") && fd < MOST_DESCRIPTORS; fd++) {
        if (is_open_as(path, fd))
            return true;
    }
    return false;
}

ssize_t spy_pwrite(int fd, const void *bytes, size_t length, off_t offset)
{
    static long writes;
    const char *fatal = getenv("SPY_KILL");
    if (fatal != NULL && ++writes == strtol(fatal, NULL, 10))
        raise(SIGKILL);
    log_call("pwrite", fd);
    return (pwrite)(fd, bytes, length, offset);
}

int spy_fsync(int fd)
{
    log_call("fsync", fd);
    return (fsync)(fd);
}

int spy_fcntl(int fd, int command, intptr_t argument)
{
#ifdef F_OFD_SETLK
    if (command == F_OFD_SETLK && host_is("no-ofd-locks"))
        return refuse(EINVAL);
#endif
#ifdef F_FULLFSYNC
    if (command == F_FULLFSYNC)
        log_call("fsync", fd);
#endif
    return (fcntl)(fd, command, argument);
}

int spy_flock(int fd, int kind)
{
    return host_is("no-flock") ? refuse(ENOSYS) : (flock)(fd, kind);
}

void *spy_mmap(void *place, size_t length, int protection, int flags, int fd, off_t offset)
{
    log_call("mmap", fd);
    return (mmap)(place, length, protection, flags, fd, offset);
}

int spy_msync(void *place, size_t length, int flags)
{
    log_call("msync", -1);
    return (msync)(place, length, flags);
}

int spy_rename(const char *from, const char *to)
{
    if (host_is("no-rename"))
        return refuse(EBUSY);
    return is_kept(from) || is_kept(to) ? refuse(ETXTBSY) : (rename)(from, to);
}

int spy_unlink(const char *path)
{
    return is_kept(path) ? refuse(ETXTBSY) : (unlink)(path);
}
