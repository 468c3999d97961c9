/* Linked into the programs with --wrap, to fail one call into libc.
 *
 *   FAULT=memory:N or io:N   the Nth allocation, or the Nth call that touches a file, fails
 *   FAULT_NOTE=FILE          gets "struck" if there was an Nth, and "leaked" if memory is left */
#include <dirent.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static long calls, live_blocks;
static bool struck;

static bool strikes(const char *kind, int error)
{
    const char *plan = getenv("FAULT");
    if (plan == NULL || strncmp(plan, kind, strlen(kind)) != 0 ||
        ++calls != strtol(plan + strlen(kind), NULL, 10))
        return false;
    struck = true;
    errno = error;
    return true;
}

static void *counted(void *block)
{
    live_blocks += block != NULL;
    return block;
}

/* The linker chooses these names. */
/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses) */

#define DECLARE(type, name, parameters) \
    type __real_##name parameters;      \
    type __wrap_##name parameters;      \
    type __wrap_##name parameters

#define ALLOCATOR(type, name, parameters, arguments)                                 \
    DECLARE(type, name, parameters)                                                  \
    {                                                                                \
        return strikes("memory:", ENOMEM) ? NULL : counted(__real_##name arguments); \
    }

#define SYSTEM_CALL(type, name, parameters, arguments)             \
    DECLARE(type, name, parameters)                                \
    {                                                              \
        return strikes("io:", EIO) ? -1 : __real_##name arguments; \
    }

ALLOCATOR(void *, malloc, (size_t size), (size))
ALLOCATOR(void *, calloc, (size_t count, size_t size), (count, size))
ALLOCATOR(char *, strdup, (const char *text), (text))
ALLOCATOR(char *, strndup, (const char *text, size_t most), (text, most))
ALLOCATOR(char *, realpath, (const char *path, char *unused), (path, unused))

DECLARE(void *, realloc, (void *block, size_t size))
{
    if (strikes("memory:", ENOMEM))
        return NULL;
    return block == NULL ? counted(__real_realloc(block, size)) : __real_realloc(block, size);
}

DECLARE(void, free, (void *block))
{
    live_blocks -= block != NULL;
    __real_free(block);
}

SYSTEM_CALL(int, open64, (const char *path, int flags, mode_t mode), (path, flags, mode))
SYSTEM_CALL(ssize_t, read, (int fd, void *bytes, size_t length), (fd, bytes, length))
SYSTEM_CALL(ssize_t, pread64, (int fd, void *bytes, size_t length, off_t at),
            (fd, bytes, length, at))
SYSTEM_CALL(ssize_t, pwrite64, (int fd, const void *bytes, size_t length, off_t at),
            (fd, bytes, length, at))
SYSTEM_CALL(int, ftruncate64, (int fd, off_t size), (fd, size))
SYSTEM_CALL(int, fstat64, (int fd, struct stat *facts), (fd, facts))
SYSTEM_CALL(int, openat64, (int folder, const char *path, int flags, mode_t mode),
            (folder, path, flags, mode))
SYSTEM_CALL(int, fcntl64, (int fd, int command, void *argument), (fd, command, argument))
SYSTEM_CALL(off_t, lseek64, (int fd, off_t at, int whence), (fd, at, whence))
SYSTEM_CALL(ssize_t, copy_file_range,
            (int from, off_t *from_at, int to, off_t *to_at, size_t length, unsigned flags),
            (from, from_at, to, to_at, length, flags))
SYSTEM_CALL(int, mkdir, (const char *path, mode_t mode), (path, mode))
SYSTEM_CALL(int, mkdirat, (int folder, const char *path, mode_t mode), (folder, path, mode))
SYSTEM_CALL(int, fchmod, (int fd, mode_t mode), (fd, mode))
SYSTEM_CALL(int, unlink, (const char *path), (path))
SYSTEM_CALL(int, fsync, (int fd), (fd))
SYSTEM_CALL(int, rename, (const char *from, const char *to), (from, to))

/* Standard error is spared, or no failure could be told. */
DECLARE(ssize_t, write, (int fd, const void *bytes, size_t length))
{
    return fd != STDERR_FILENO && strikes("io:", EIO) ? -1 : __real_write(fd, bytes, length);
}

/* As on Linux, the descriptor is closed even so. */
DECLARE(int, close, (int fd))
{
    const int result = __real_close(fd);
    return strikes("io:", EIO) ? -1 : result;
}

DECLARE(DIR *, opendir, (const char *path))
{
    return strikes("io:", EIO) ? NULL : __real_opendir(path);
}

DECLARE(void *, mmap64, (void *place, size_t length, int protection, int flags, int fd, off_t at))
{
    return strikes("memory:", ENOMEM) ? MAP_FAILED
                                      : __real_mmap64(place, length, protection, flags, fd, at);
}

/* The clock stands still, so that every run stores the same times. */
DECLARE(time_t, time, (const time_t *unused))
{
    (void)unused;
    return 1000000000;
}

/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

__attribute__((destructor)) static void leave_note(void)
{
    const char *path = getenv("FAULT_NOTE");
    FILE *note = path != NULL ? fopen(path, "w") : NULL;
    if (note != NULL) {
        fprintf(note, "%s %s\n", struck ? "struck" : "missed",
                live_blocks != 0 ? "leaked" : "tidy");
        fclose(note);
    }
}
