/* A seccomp filter, with which a Linux process gives up whole system calls. It covers what Landlock
 * does not. */
#ifndef FSLAB_LIB_GRADE_SECCOMP_H
#define FSLAB_LIB_GRADE_SECCOMP_H

#include <stdbool.h>

/* Sockets, leaving the process group, keys and System V IPC are always refused. */
enum filter_option {
    REFUSE_TRUNCATE = 1 << 0,
    /* Calls that set a file's mode, owner, times or attributes succeed, but do nothing. */
    IGNORE_METADATA = 1 << 1
};

/* Binds this process and its children. The process must have given up gaining privileges. Returns
 * false if the host has no seccomp, or if we have no filter for its processor. */
bool seccomp_enter(unsigned options);

#endif
