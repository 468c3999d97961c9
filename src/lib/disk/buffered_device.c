/* Gathers the many small writes that fill a new image into a few large ones. It also knows which
 * parts of the image are still zeros, and does not read those. */
#include <stdlib.h>

#include "lib/base/status.h"
#include "lib/disk/device.h"

enum { CHUNK_BYTES = 64 * 1024, BUFFERS = 8 };

struct buffer {
    uint64_t chunk;
    uint64_t last_use;             /* 0 if it holds no chunk */
    size_t dirty_start, dirty_end; /* equal if it has no changes */
    uint8_t bytes[CHUNK_BYTES];
};

struct buffered_device {
    struct device device;
    struct device *inner;
    bool *is_written; /* for each chunk of `inner`: it may hold more than zeros */
    uint64_t uses;
    int lost_write; /* the first write-back that failed; closing reports it again */
    struct buffer buffers[BUFFERS];
};

static struct buffered_device *as_buffered(struct device *device)
{
    return (struct buffered_device *)device;
}

static int write_back(struct buffered_device *self, struct buffer *buffer)
{
    const uint64_t offset = buffer->chunk * CHUNK_BYTES;
    size_t start = buffer->dirty_start;
    size_t end = buffer->dirty_end;
    int status = 0;
    if (start == end)
        return 0;
    if (self->is_written[buffer->chunk]) {
        status = device_write(self->inner, offset + start, buffer->bytes + start, end - start);
    } else {
        /* The zeros stay holes in the file. */
        for (end = 0; status == 0 && next_data_run(buffer->bytes, buffer->dirty_end, &start, &end);)
            status = device_write(self->inner, offset + start, buffer->bytes + start, end - start);
    }
    self->is_written[buffer->chunk] = true;
    self->lost_write = first_failure(self->lost_write, status);
    buffer->dirty_start = buffer->dirty_end = 0;
    return status;
}

/* Writes back and forgets the chunks that overlap the range. */
static int drop_range(struct buffered_device *self, uint64_t offset, uint64_t end)
{
    int status = 0;
    for (struct buffer *buffer = self->buffers; buffer < self->buffers + BUFFERS; buffer++) {
        if (buffer->chunk >= offset / CHUNK_BYTES && buffer->chunk * CHUNK_BYTES < end) {
            status = first_failure(status, write_back(self, buffer));
            buffer->last_use = 0;
        }
    }
    return status;
}

/* Prepares the range for a write that goes straight to `inner`. */
static int bypass(struct buffered_device *self, uint64_t offset, size_t length)
{
    const int status = drop_range(self, offset, offset + length);
    for (uint64_t chunk = offset / CHUNK_BYTES; chunk * CHUNK_BYTES < offset + length; chunk++)
        self->is_written[chunk] = true;
    return status;
}

/* Returns NULL if no buffer holds the chunk. */
static struct buffer *find_buffer(struct buffered_device *self, uint64_t chunk)
{
    for (struct buffer *buffer = self->buffers; buffer < self->buffers + BUFFERS; buffer++) {
        if (buffer->last_use != 0 && buffer->chunk == chunk) {
            buffer->last_use = ++self->uses;
            return buffer;
        }
    }
    return NULL;
}

static int load_buffer(struct buffered_device *self, uint64_t chunk, struct buffer **loaded)
{
    struct buffer *oldest = self->buffers;
    for (struct buffer *buffer = self->buffers; buffer < self->buffers + BUFFERS; buffer++)
        oldest = buffer->last_use < oldest->last_use ? buffer : oldest;
    int status = write_back(self, oldest);
    if (status == 0 && self->is_written[chunk])
        status = device_read(self->inner, chunk * CHUNK_BYTES, oldest->bytes, CHUNK_BYTES);
    else
        zero_many_bytes(oldest->bytes, CHUNK_BYTES);
    oldest->chunk = chunk;
    oldest->last_use = status == 0 ? ++self->uses : 0;
    *loaded = oldest;
    return status;
}

static int buffered_read(struct device *device, uint64_t offset, void *bytes, size_t length)
{
    struct buffered_device *self = as_buffered(device);
    int status = 0;
    for (size_t done = 0, part; status == 0 && done < length; done += part) {
        const uint64_t chunk = (offset + done) / CHUNK_BYTES;
        const size_t at = (size_t)((offset + done) % CHUNK_BYTES);
        struct buffer *buffer = find_buffer(self, chunk);
        part = (size_t)min_u64(length - done, CHUNK_BYTES - at);
        if (buffer == NULL && self->is_written[chunk])
            status = load_buffer(self, chunk, &buffer);
        if (buffer != NULL)
            copy_many_bytes((uint8_t *)bytes + done, buffer->bytes + at, part);
        else
            zero_many_bytes((uint8_t *)bytes + done, part);
    }
    return status;
}

static int buffered_write(struct device *device, uint64_t offset, const void *bytes, size_t length)
{
    struct buffered_device *self = as_buffered(device);
    int status = offset + length <= device->size ? 0 : -ERR_FIXED_LENGTH;
    if (status == 0 && length >= CHUNK_BYTES) {
        status = bypass(self, offset, length);
        return status == 0 ? device_write(self->inner, offset, bytes, length) : status;
    }
    for (size_t done = 0, part; status == 0 && done < length; done += part) {
        const uint64_t chunk = (offset + done) / CHUNK_BYTES;
        const size_t at = (size_t)((offset + done) % CHUNK_BYTES);
        struct buffer *buffer = find_buffer(self, chunk);
        part = (size_t)min_u64(length - done, CHUNK_BYTES - at);
        if (buffer == NULL && (status = load_buffer(self, chunk, &buffer)) != 0)
            break;
        copy_many_bytes(buffer->bytes + at, (const uint8_t *)bytes + done, part);
        buffer->dirty_start =
            buffer->dirty_end == 0 ? at : (size_t)min_u64(buffer->dirty_start, at);
        buffer->dirty_end = (size_t)max_u64(buffer->dirty_end, at + part);
    }
    return status;
}

static size_t buffered_copy(struct device *device, uint64_t offset, size_t length, int fd,
                            bool into_device)
{
    struct buffered_device *self = as_buffered(device);
    return bypass(self, offset, length) == 0
               ? device_copy_file(self->inner, offset, length, fd, into_device)
               : 0;
}

static int buffered_resize(struct device *device, uint64_t size)
{
    (void)device;
    (void)size;
    return -ERR_FIXED_LENGTH;
}

static int buffered_sync(struct device *device)
{
    struct buffered_device *self = as_buffered(device);
    const int status = drop_range(self, 0, device->size);
    return status == 0 ? device_sync(self->inner) : status;
}

static int buffered_close(struct device *device)
{
    struct buffered_device *self = as_buffered(device);
    drop_range(self, 0, device->size);
    const int status = first_failure(self->lost_write, device_close(self->inner));
    free(self->is_written);
    free(self);
    return status;
}

int buffered_device_wrap(struct device **device)
{
    static const struct device_ops ops = {buffered_read, buffered_write, buffered_resize,
                                          buffered_sync, buffered_close, buffered_copy,
                                          NULL};
    struct buffered_device *self = calloc(1, sizeof *self);
    bool *is_written = calloc((size_t)((*device)->size / CHUNK_BYTES) + 1, sizeof *is_written);
    if (self == NULL || is_written == NULL) {
        free(self);
        free(is_written);
        return -ENOMEM;
    }
    self->device = (struct device){.ops = &ops, .size = (*device)->size};
    self->inner = *device;
    self->is_written = is_written;
    *device = &self->device;
    return 0;
}
