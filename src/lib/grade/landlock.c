#define _GNU_SOURCE /* O_PATH, syscall */
#include "lib/grade/landlock.h"

#include <fcntl.h>
#include <stdint.h>
#include <unistd.h>

#include "lib/base/array.h"

#if defined(__linux__) && !defined(__mips__) && !defined(__alpha__)

/* The kernel's interface is written out, because the installed headers may be older than the
 * kernel, or missing. */
enum { CREATE_RULESET = 444, ADD_RULE = 445, RESTRICT_SELF = 446, ASK_VERSION = 1, PATH_RULE = 1 };

enum right {
    EXECUTE = 1 << 0,
    WRITE_FILE = 1 << 1,
    READ_FILE = 1 << 2,
    READ_FOLDER = 1 << 3,
    MAKE_DEVICES = 1 << 6 | 1 << 11,
    TRUNCATE = 1 << 14,
    TO_READ = EXECUTE | READ_FILE | READ_FOLDER,
    TO_USE_FILE = WRITE_FILE | READ_FILE | TRUNCATE
};

/* In the other two masks, these are TCP's bind and connect, and abstract sockets and signals. */
enum { BOTH_BITS = 3 };

struct ruleset {
    uint64_t files, network, scopes;
};

struct __attribute__((packed)) path_rule {
    uint64_t rights;
    int32_t fd;
};

unsigned landlock_version(void)
{
    const long version = syscall(CREATE_RULESET, NULL, 0, ASK_VERSION);
    return version < 0 ? 0 : version > LANDLOCK_SIGNALS ? LANDLOCK_SIGNALS : (unsigned)version;
}

static bool allow_descriptor(int ruleset, int fd, uint64_t rights)
{
    return syscall(ADD_RULE, ruleset, PATH_RULE, &(struct path_rule){rights, fd}, 0) == 0;
}

static bool allow(int ruleset, const char *path, uint64_t rights)
{
    const int fd = open(path, O_PATH | O_CLOEXEC);
    const bool is_allowed = fd >= 0 && allow_descriptor(ruleset, fd, rights);
    if (fd >= 0)
        close(fd);
    return is_allowed;
}

bool landlock_enter(unsigned version, struct file_rights rights)
{
    static const unsigned file_right_counts[] = {0, 13, 14, 15, 15, 16, 16};
    static const char *const devices[] = {"/dev/null", "/dev/zero", "/dev/urandom", "/dev/random"};
    const struct ruleset handled = {(UINT64_C(1) << file_right_counts[version]) - 1,
                                    version >= LANDLOCK_TCP ? BOTH_BITS : 0,
                                    version >= LANDLOCK_SIGNALS ? BOTH_BITS : 0};
    const int ruleset = (int)syscall(CREATE_RULESET, &handled, sizeof handled, 0);
    if (ruleset < 0)
        return false;
    /* A host need not have all of these. What cannot be allowed stays forbidden. */
    for (const char *const *folder = rights.system_folders; *folder != NULL; folder++)
        allow(ruleset, *folder, TO_READ);
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        allow(ruleset, devices[i], TO_USE_FILE & handled.files);
    for (int fd = STDOUT_FILENO; rights.writable != NULL && fd <= STDERR_FILENO; fd++)
        allow_descriptor(ruleset, fd, TO_USE_FILE & handled.files);
    const bool is_bound =
        allow(ruleset, rights.readable, TO_READ) &&
        (rights.writable == NULL ||
         allow(ruleset, rights.writable, handled.files & ~(uint64_t)MAKE_DEVICES)) &&
        syscall(RESTRICT_SELF, ruleset, 0) == 0;
    close(ruleset);
    return is_bound;
}

#else

unsigned landlock_version(void)
{
    return 0;
}

bool landlock_enter(unsigned version, struct file_rights rights)
{
    (void)version;
    (void)rights;
    return false;
}

#endif
