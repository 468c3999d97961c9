#include "lib/grade/seccomp.h"

#include <errno.h>
#include <stdint.h>

#include "lib/base/array.h"

#if defined(__linux__) && defined(__x86_64__) && defined(__LP64__)
#define ARCHITECTURE 0xC000003EU
#elif defined(__linux__) && defined(__aarch64__)
#define ARCHITECTURE 0xC00000B7U
#endif

#ifdef ARCHITECTURE

#include <sys/prctl.h>
#include <sys/syscall.h>

/* The kernel's interface is written out, because its headers may be missing. */
struct instruction {
    uint16_t code;
    uint8_t if_true, if_false; /* how many instructions to skip */
    uint32_t value;
};

enum { LOAD = 0x20, JUMP_IF_EQUAL = 0x15, JUMP_IF_AT_LEAST = 0x35, RETURN = 0x06 };
enum { NUMBER_AT = 0, ARCHITECTURE_AT = 4, FILTER_MODE = 2 };
enum { FAIL_WITH = 0x00050000, ALLOW = 0x7FFF0000 };
/* These have the same numbers on both processors. Every call from the last on is refused: libc can
 * do without them, and they include new ways to change metadata. */
enum { IO_URING_SETUP = 425, FCHMODAT2 = 452 };

static const uint32_t always_refused[] = {
    SYS_socket, IO_URING_SETUP, SYS_setsid, SYS_setpgid, SYS_keyctl, SYS_add_key, SYS_request_key,
    SYS_shmget, SYS_shmat,      SYS_shmctl, SYS_msgget,  SYS_msgctl, SYS_semget,  SYS_semctl};

static const uint32_t metadata_calls[] = {
    SYS_fchmod,      SYS_fchmodat,     SYS_fchown,       SYS_fchownat,
    SYS_utimensat,   SYS_setxattr,     SYS_lsetxattr,    SYS_fsetxattr,
    SYS_removexattr, SYS_lremovexattr, SYS_fremovexattr,
#ifdef SYS_chmod
    SYS_chmod,       SYS_chown,        SYS_lchown,       SYS_utime,
    SYS_utimes,      SYS_futimesat,
#endif
};

struct filter {
    struct instruction items[2 * (COUNT_OF(always_refused) + COUNT_OF(metadata_calls)) + 10];
    uint16_t count;
};

static void add_answer(struct filter *filter, uint16_t test, uint32_t number, uint32_t error)
{
    filter->items[filter->count++] = (struct instruction){test, 0, 1, number};
    filter->items[filter->count++] = (struct instruction){RETURN, 0, 0, FAIL_WITH | error};
}

bool seccomp_enter(unsigned options)
{
    /* A 32-bit program numbers its calls differently, so it gets none. */
    struct filter filter = {{{LOAD, 0, 0, ARCHITECTURE_AT},
                             {JUMP_IF_EQUAL, 1, 0, ARCHITECTURE},
                             {RETURN, 0, 0, FAIL_WITH | ENOSYS},
                             {LOAD, 0, 0, NUMBER_AT}},
                            4};
    add_answer(&filter, JUMP_IF_AT_LEAST, FCHMODAT2, ENOSYS);
    for (size_t i = 0; i < COUNT_OF(always_refused); i++)
        add_answer(&filter, JUMP_IF_EQUAL, always_refused[i], EPERM);
    for (size_t i = 0; (options & IGNORE_METADATA) && i < COUNT_OF(metadata_calls); i++)
        add_answer(&filter, JUMP_IF_EQUAL, metadata_calls[i], 0);
    if (options & REFUSE_TRUNCATE)
        add_answer(&filter, JUMP_IF_EQUAL, SYS_truncate, EPERM);
    filter.items[filter.count++] = (struct instruction){RETURN, 0, 0, ALLOW};
    const struct {
        uint16_t count;
        const struct instruction *items;
    } program = {filter.count, filter.items};
    return prctl(PR_SET_SECCOMP, FILTER_MODE, &program) == 0;
}

#else

bool seccomp_enter(unsigned options)
{
    (void)options;
    return false;
}

#endif
