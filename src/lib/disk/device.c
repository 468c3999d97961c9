#include "lib/disk/device.h"

#include <string.h>

#include "lib/base/bytes.h"

int device_read_without_window(struct device *device, uint64_t offset, void *bytes, size_t length)
{
    const size_t present =
        offset < device->size ? (size_t)min_u64(length, device->size - offset) : 0;
    if (present < length)
        memset((uint8_t *)bytes + present, 0, length - present);
    return present > 0 ? device->ops->read(device, offset, bytes, present) : 0;
}

int device_write_without_window(struct device *device, uint64_t offset, const void *bytes,
                                size_t length)
{
    if (length == 0)
        return 0;
    const int status = device->ops->write(device, offset, bytes, length);
    if (status == 0)
        device->size = max_u64(device->size, offset + length);
    return status;
}

int device_write_word(struct device *device, uint64_t offset, const uint8_t bytes[WORD_BYTES])
{
    if (window_covers(device, offset, WORD_BYTES)) {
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
