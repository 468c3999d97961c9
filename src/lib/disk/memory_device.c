/* A device in memory. Its window covers all of its bytes. */
#include "lib/disk/device.h"

#include <stdlib.h>
#include <string.h>

#include "lib/base/array.h"
#include "lib/base/status.h"

static int memory_resize(struct device *device, uint64_t size)
{
    if (size > device->window_capacity && size <= SIZE_MAX)
        device->window = array_grow(device->window, &device->window_capacity, (size_t)size, 1);
    if (size > device->window_capacity)
        return -ENOMEM;
    if (size > device->size)
        memset(device->window + device->size, 0, (size_t)(size - device->size));
    return 0;
}

static int memory_read(struct device *device, uint64_t offset, void *bytes, size_t length)
{
    memcpy(bytes, device->window + offset, length);
    return 0;
}

static int memory_write(struct device *device, uint64_t offset, const void *bytes, size_t length)
{
    const int status = memory_resize(device, offset + length);
    if (status == 0)
        memcpy(device->window + offset, bytes, length);
    return status;
}

static int memory_sync(struct device *device)
{
    (void)device;
    return 0;
}

static int memory_close(struct device *device)
{
    free(device->window);
    free(device);
    return 0;
}

int memory_device_open(uint64_t size, struct device **device)
{
    static const struct device_ops ops = {.read = memory_read,
                                          .write = memory_write,
                                          .resize = memory_resize,
                                          .sync = memory_sync,
                                          .close = memory_close};
    struct device *memory = calloc(1, sizeof *memory);
    if (memory == NULL)
        return -ENOMEM;
    memory->ops = &ops;
    const int status = device_resize(memory, size);
    if (status != 0) {
        memory_close(memory);
        return status;
    }
    *device = memory;
    return 0;
}

static int borrowed_resize(struct device *device, uint64_t size)
{
    return size == device->size ? 0 : -ERR_FIXED_LENGTH;
}

static int borrowed_write(struct device *device, uint64_t offset, const void *bytes, size_t length)
{
    return offset + length <= device->size ? memory_write(device, offset, bytes, length)
                                           : -ERR_FIXED_LENGTH;
}

static int borrowed_close(struct device *device)
{
    free(device);
    return 0;
}

int memory_device_borrow(uint8_t *bytes, size_t size, struct device **device)
{
    static const struct device_ops ops = {.read = memory_read,
                                          .write = borrowed_write,
                                          .resize = borrowed_resize,
                                          .sync = memory_sync,
                                          .close = borrowed_close};
    *device = malloc(sizeof **device);
    if (*device == NULL)
        return -ENOMEM;
    **device = (struct device){.ops = &ops, .size = size, .window_capacity = size};
    (*device)->window = bytes;
    return 0;
}
