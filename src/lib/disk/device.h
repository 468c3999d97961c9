/* A device is an array of bytes, in a host file or in memory. It has no transactions. Reads past
 * its end give zeros, and writes past its end extend it.
 *
 * A device may have a window: memory that holds its first bytes, such as an mmap of the file. A
 * read or write inside the window is a memcpy, so a command can run without a system call.
 *
 * Each kind of device fills in a struct device_ops. The tests add devices that fail on purpose. */
#ifndef FSLAB_LIB_DISK_DEVICE_H
#define FSLAB_LIB_DISK_DEVICE_H

#include <signal.h>
#include <stdatomic.h>

#include "lib/base/bytes.h"

struct device;

struct device_ops {
    int (*read)(struct device *device, uint64_t offset, void *bytes,
                size_t length); /* never past the end */
    int (*write)(struct device *device, uint64_t offset, const void *bytes, size_t length);
    int (*resize)(struct device *device, uint64_t size);
    int (*sync)(struct device *device);
    int (*close)(struct device *device);
    /* Optional: as device_copy_file. */
    size_t (*copy_file)(struct device *device, uint64_t offset, size_t length, int fd,
                        bool into_device);
    /* Optional: as device_flush. */
    int (*flush)(struct device *device);
};

struct device {
    const struct device_ops *ops;
    uint64_t size;
    uint8_t *window;
    size_t window_capacity;
    volatile sig_atomic_t
        window_lost; /* an access raised SIGBUS, and must be repeated without it */
    bool window_written;
    bool has_atomic_writes; /* outside the window, a kill cannot split a write within one page */
};

enum { WORD_BYTES = 8 };

/* Reads and writes are inline, because a command makes a dozen of them, and most are one memcpy. */

static inline bool window_covers(const struct device *device, uint64_t offset, size_t length)
{
    return offset + length <= min_u64(device->size, device->window_capacity) && length > 0;
}

/* Call it after an access, because the access itself may lose the window. The fence also keeps the
 * stores in program order, which the journal depends on. */
static inline bool window_is_intact(const struct device *device)
{
    atomic_signal_fence(memory_order_seq_cst);
    return !device->window_lost;
}

int device_read_without_window(struct device *device, uint64_t offset, void *bytes, size_t length);
int device_write_without_window(struct device *device, uint64_t offset, const void *bytes,
                                size_t length);

static inline int device_read(struct device *device, uint64_t offset, void *bytes, size_t length)
{
    if (window_covers(device, offset, length)) {
        copy_many_bytes(bytes, device->window + offset, length);
        if (window_is_intact(device))
            return 0;
    }
    return device_read_without_window(device, offset, bytes, length);
}

static inline int device_write(struct device *device, uint64_t offset, const void *bytes,
                               size_t length)
{
    if (window_covers(device, offset, length)) {
        copy_many_bytes(device->window + offset, bytes, length);
        device->window_written = true;
        if (window_is_intact(device))
            return 0;
    }
    return device_write_without_window(device, offset, bytes, length);
}

/* Writes at a multiple of WORD_BYTES, with one store, so that a kill cannot split the word. */
int device_write_word(struct device *device, uint64_t offset, const uint8_t bytes[WORD_BYTES]);
/* Returns whether a write at `offset` is atomic: if the process is killed, either all of its bytes
 * are written or none. The write must stay within one 1 KB page. */
bool device_write_is_atomic(const struct device *device, uint64_t offset);
/* Reads, and avoids a copy if it can. `*bytes` points into the window or at `scratch`, and stays
 * valid until the device is next used. `length` is from 1 to 4096. */
static inline int device_peek(struct device *device, uint64_t offset, size_t length,
                              uint8_t *scratch, const uint8_t **bytes)
{
    if (window_covers(device, offset, length)) {
        /* Read both ends, so that any SIGBUS happens here and not in the caller. */
        const volatile uint8_t *probe = device->window + offset;
        scratch[0] = probe[0];
        scratch[0] = probe[length - 1];
        *bytes = device->window + offset;
        if (window_is_intact(device))
            return 0;
    }
    *bytes = scratch;
    return device_read(device, offset, scratch, length);
}

/* Asks the kernel to copy between the device and `fd`, at the current position of `fd`. Returns how
 * many bytes were copied. It reports no error: after 0, the caller must copy the bytes with
 * ordinary reads and writes, which do report errors. */
size_t device_copy_file(struct device *device, uint64_t offset, size_t length, int fd,
                        bool into_device);
int device_resize(struct device *device, uint64_t size);
int device_sync(struct device *device);
/* Writes the changes in the window to the file, and closes the window. */
int device_flush(struct device *device);
int device_close(struct device *device); /* accepts NULL */

/* Opens a device in memory, filled with zeros. */
int memory_device_open(uint64_t size, struct device **device);
/* Opens a device of fixed size on the caller's bytes, which must outlive it. */
int memory_device_borrow(uint8_t *bytes, size_t size, struct device **device);

enum file_use {
    FILE_READ_ONLY,
    FILE_WRITABLE,
    FILE_SYNCED /* writable and never mapped, so that fsync covers every write */
};

/* Opens a regular file or a block device. The device owns `fd`, even if this call fails. */
int file_device_open(int fd, enum file_use use, struct device **device);
/* Replaces a device that holds only zeros with one that buffers its writes, and owns it. The size
 * is then fixed. The writes are complete only after device_sync or device_close. */
int buffered_device_wrap(struct device **device);

#endif
