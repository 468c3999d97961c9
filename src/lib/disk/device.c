#include "lib/disk/device.h"

#include <stdatomic.h>
#include <string.h>

#include "lib/base/bytes.h"

static bool in_window(const struct device *device, uint64_t offset, size_t length)
{
    return offset + length <= min_u64(device->size, device->window_capacity) && length > 0;
}

/* Call it after an access, because the access itself may lose the window. The fence also keeps the
 * stores in program order, which the journal depends on. */
static bool window_is_intact(const struct device *device)
{
    atomic_signal_fence(memory_order_seq_cst);
    return !device->window_lost;
}

int device_read(struct device *device, uint64_t offset, void *bytes, size_t length)
{
    if (in_window(device, offset, length)) {
        memcpy(bytes, device->window + offset, length);
        if (window_is_intact(device))
            return 0;
    }
    const size_t present =
        offset < device->size ? (size_t)min_u64(length, device->size - offset) : 0;
    if (present < length)
        memset((uint8_t *)bytes + present, 0, length - present);
    return present > 0 ? device->ops->read(device, offset, bytes, present) : 0;
}

int device_write(struct device *device, uint64_t offset, const void *bytes, size_t length)
{
    if (in_window(device, offset, length)) {
        memcpy(device->window + offset, bytes, length);
        device->window_written = true;
        if (window_is_intact(device))
            return 0;
    }
    if (length == 0)
        return 0;
    const int status = device->ops->write(device, offset, bytes, length);
    if (status == 0)
        device->size = max_u64(device->size, offset + length);
    return status;
}

int device_write_word(struct device *device, uint64_t offset, const uint8_t bytes[WORD_BYTES])
{
    if (in_window(device, offset, WORD_BYTES)) {
        uint64_t word;
        memcpy(&word, bytes, sizeof word);
        *(volatile uint64_t *)(void *)(device->window + offset) = word;
        device->window_written = true;
        if (window_is_intact(device))
            return 0;
    }
    return device_write(device, offset, bytes, WORD_BYTES);
}

bool device_write_is_atomic(const struct device *device, uint64_t offset)
{
    return device->has_atomic_writes && offset >= device->window_capacity;
}

int device_peek(struct device *device, uint64_t offset, size_t length, uint8_t *scratch,
                const uint8_t **bytes)
{
    if (in_window(device, offset, length)) {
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

size_t device_copy_file(struct device *device, uint64_t offset, size_t length, int fd,
                        bool into_device)
{
    if (device->ops->copy_file == NULL || offset + length > device->size)
        return 0;
    return device->ops->copy_file(device, offset, length, fd, into_device);
}

int device_resize(struct device *device, uint64_t size)
{
    const int status = size == device->size ? 0 : device->ops->resize(device, size);
    if (status == 0)
        device->size = size;
    return status;
}

int device_sync(struct device *device)
{
    return device->ops->sync(device);
}

int device_flush(struct device *device)
{
    return device->ops->flush != NULL ? device->ops->flush(device) : 0;
}

int device_close(struct device *device)
{
    return device != NULL ? device->ops->close(device) : 0;
}
