/* Does many pieces of work, several at once, each in a process of its own. So memory does not grow
 * with their number, and a failure in one cannot stop the others. */
#ifndef FSLAB_LIB_CLASS_WORKERS_H
#define FSLAB_LIB_CLASS_WORKERS_H

#include <stddef.h>

/* If a function that runs in the parent fails, no more work is started. */
struct work {
    size_t count;
    unsigned workers;
    int (*prepare)(void *context, size_t index); /* in the parent, in order */
    void (*run)(void *context, size_t index);    /* in a child */
    int (*finish)(void *context, size_t index);  /* in the parent, however the child has ended */
    void *context;
};

/* Returns -EINTR after SIGINT, SIGTERM or SIGHUP, when all children have ended. */
int work_run(const struct work *work);

#endif
