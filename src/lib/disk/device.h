/* A device is a run of bytes with no promises: a host file, or memory. Reads past its end give
 * zeros, and writes past its end extend it.
 *
 * A device may show its first bytes as a window in memory. An access inside the window is a plain
 * copy, which is what lets a command run without a system call. Tests put faults behind the same
 * operations. */
#ifndef FSLAB_LIB_DISK_DEVICE_H
#define FSLAB_LIB_DISK_DEVICE_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct device;

struct device_ops {
    int (*read)(struct device *device, uint64_t offset, void *bytes, size_t length); /* in range */
    int (*write)(struct device *device, uint64_t offset, const void *bytes, size_t length);
    int (*resize)(struct device *device, uint64_t size);
    int (*sync)(struct device *device);
    int (*close)(struct device *device);
    /* Optional: as device_exchange. */
    size_t (*exchange)(struct device *device, uint64_t offset, size_t length, int fd, bool inward);
    /* Optional: as device_flush. */
    int (*flush)(struct device *device);
};

struct device {
    const struct device_ops *ops;
    uint64_t size;
    uint8_t *window;
    size_t window_capacity;
    volatile sig_atomic_t window_lost; /* it faulted: the access must be made again without it */
    bool window_written;
    bool has_atomic_writes; /* outside the window, a kill cannot split a write within one page */
};

enum { WORD_BYTES = 8 };

int device_read(struct device *device, uint64_t offset, void *bytes, size_t length);
int device_write(struct device *device, uint64_t offset, const void *bytes, size_t length);
/* Writes at a multiple of WORD_BYTES, with one store, so that a kill cannot split the word. */
int device_write_word(struct device *device, uint64_t offset, const uint8_t bytes[WORD_BYTES]);
/* Whether a kill leaves all or nothing of a write at `offset` that stays within 1 KB. */
bool device_write_is_atomic(const struct device *device, uint64_t offset);
/* Reads without a copy where it can. `*bytes` points into the window or at `scratch`, and is good
 * until the device is next used. `length` is from 1 to 4096. */
int device_peek(struct device *device, uint64_t offset, size_t length, uint8_t *scratch,
                const uint8_t **bytes);
/* A short cut: has the host copy bytes inside the device from or to `fd`, at its position. Returns
 * how many it copied. 0 means that the caller must do it, and so meet any error itself. */
size_t device_exchange(struct device *device, uint64_t offset, size_t length, int fd, bool inward);
int device_resize(struct device *device, uint64_t size);
int device_sync(struct device *device);
/* Hands the host what was written through the window, as if write(2) had written it. */
int device_flush(struct device *device);
int device_close(struct device *device); /* accepts NULL */

/* Zeros in memory. */
int memory_device_open(uint64_t size, struct device **device);

enum file_use {
    FILE_READ_ONLY,
    FILE_WRITABLE,
    FILE_SYNCED /* writable and never mapped, so that fsync covers every write */
};

/* A regular file or block device. It takes over `fd`, also when it fails. */
int file_device_open(int fd, enum file_use use, struct device **device);

#endif
