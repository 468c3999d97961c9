/* Landlock, with which a Linux process limits the files that it can open. It needs no privilege. */
#ifndef FSLAB_LIB_GRADE_LANDLOCK_H
#define FSLAB_LIB_GRADE_LANDLOCK_H

#include <stdbool.h>

/* The first versions of Landlock that cover these. */
enum { LANDLOCK_TRUNCATE = 3, LANDLOCK_TCP = 4, LANDLOCK_SIGNALS = 6 };

struct file_rights {
    const char *const *system_folders; /* to read; the list ends with NULL */
    const char *readable, *writable;   /* two more folders */
};

/* Returns 0 if the host has no Landlock, and at most LANDLOCK_SIGNALS. */
unsigned landlock_version(void);
/* Binds this process and its children. They can also use /dev/null and the like, and open their
 * own stdout and stderr again. The process must have given up gaining privileges. */
bool landlock_enter(unsigned version, struct file_rights rights);

#endif
