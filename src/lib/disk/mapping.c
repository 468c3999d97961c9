#define _GNU_SOURCE /* MAP_ANONYMOUS */

#include "lib/disk/mapping.h"

#include <sys/mman.h>

#include "lib/base/status.h"

#ifdef MAP_ANONYMOUS

/* Every format keeps its most used bytes at the start, and so does the journal. Mapping only this
 * much keeps memory use small, however large the image is. */
enum { WINDOW_BYTES = 1 << 20, MAX_WINDOWS = 16 };

/* These are global, because a signal handler cannot be given an argument. */
static struct device *volatile mapped[MAX_WINDOWS];
static struct sigaction previous_action;

static void on_bus_error(int signal_number, siginfo_t *info, void *context)
{
    (void)context;
    for (size_t i = 0; i < MAX_WINDOWS; i++) {
        struct device *device = mapped[i];
        if (device == NULL || (uintptr_t)info->si_addr - (uintptr_t)device->window >= WINDOW_BYTES)
            continue;
        device->window_lost = 1;
        if (mmap(device->window, WINDOW_BYTES, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED)
            return;
    }
    sigaction(signal_number, &previous_action, NULL);
    raise(signal_number);
}

static bool catch_bus_errors(void)
{
    /* A fault would end the process while the signal is blocked, and the mask is not ours to
     * change. */
    sigset_t blocked;
    if (sigprocmask(SIG_BLOCK, NULL, &blocked) != 0 || sigismember(&blocked, SIGBUS) != 0)
        return false;
    struct sigaction ours = {.sa_flags = SA_SIGINFO};
    struct sigaction before;
    ours.sa_sigaction = on_bus_error;
    if (sigemptyset(&ours.sa_mask) != 0 || sigaction(SIGBUS, &ours, &before) != 0)
        return false;
    if (before.sa_sigaction != on_bus_error)
        previous_action = before;
    return true;
}

void mapping_open(struct device *device, int fd, bool writable)
{
    size_t slot = 0;
    while (slot < MAX_WINDOWS && mapped[slot] != NULL)
        slot++;
    if (slot == MAX_WINDOWS || !catch_bus_errors())
        return;
    const int protection = writable ? PROT_READ | PROT_WRITE : PROT_READ;
    void *window = mmap(NULL, WINDOW_BYTES, protection, MAP_SHARED, fd, 0);
    if (window == MAP_FAILED)
        return;
    device->window = window;
    device->window_capacity = WINDOW_BYTES;
    mapped[slot] = device;
}

int mapping_write_back(struct device *device)
{
    return msync(device->window, WINDOW_BYTES, MS_SYNC) == 0 ? 0 : status_from_errno();
}

void mapping_close(struct device *device)
{
    for (size_t i = 0; i < MAX_WINDOWS; i++) {
        if (mapped[i] == device) {
            mapped[i] = NULL;
            munmap(device->window, WINDOW_BYTES);
        }
    }
    device->window = NULL;
    device->window_capacity = 0;
}

#else /* The SIGBUS handler needs MAP_ANONYMOUS. Without it, nothing is mapped. */

void mapping_open(struct device *device, int fd, bool writable)
{
    (void)device;
    (void)fd;
    (void)writable;
}

int mapping_write_back(struct device *device)
{
    (void)device;
    return 0;
}

void mapping_close(struct device *device)
{
    (void)device;
}

#endif
