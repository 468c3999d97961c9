#include "lib/base/output.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/array.h"
#include "lib/base/io.h"
#include "lib/base/status.h"

enum { FILE_BUFFER_BYTES = 64 * 1024, NUMBER_BYTES = 24 };

struct output output_to_file(int fd)
{
    return (struct output){.to_file = true, .fd = fd};
}

bool output_make_room(struct output *out, size_t length)
{
    if (output_flush(out) != 0)
        return false;
    size_t wanted = out->length + length + 1;
    if (out->to_file && wanted < FILE_BUFFER_BYTES)
        wanted = FILE_BUFFER_BYTES;
    if (wanted > out->capacity)
        out->bytes = array_grow(out->bytes, &out->capacity, wanted, 1);
    if (wanted > out->capacity)
        out->status = -ENOMEM;
    return out->status == 0;
}

void output_number(struct output *out, int64_t number, unsigned width)
{
    char digits[NUMBER_BYTES];
    size_t at = sizeof digits;
    uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    do {
        digits[--at] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (number < 0)
        digits[--at] = '-';
    for (size_t used = sizeof digits - at; used < width; used++)
        output_char(out, ' ');
    while (at < sizeof digits)
        output_char(out, digits[at++]);
}

void output_format(struct output *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    output_vformat(out, format, arguments);
    va_end(arguments);
}

void output_vformat(struct output *out, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const size_t room = out->capacity - out->length;
    const int length =
        vsnprintf(room > 0 ? out->bytes + out->length : NULL, room, format, arguments);
    if (length < 0) {
        out->status = first_failure(out->status, status_from_errno());
    } else if ((size_t)length < room) {
        out->length += (size_t)length;
    } else if (output_make_room(out, (size_t)length)) {
        vsnprintf(out->bytes + out->length, (size_t)length + 1, format, again);
        out->length += (size_t)length;
    }
    va_end(again);
}

int output_read_from(struct output *out, int fd, size_t limit)
{
    for (size_t got = 1; got > 0 && out->length < limit; out->length += got) {
        const size_t room =
            limit - out->length < FILE_BUFFER_BYTES ? limit - out->length : FILE_BUFFER_BYTES;
        if (!output_make_room(out, room))
            return out->status;
        const int status = read_some(fd, out->bytes + out->length, room, &got);
        if (status != 0)
            return status;
    }
    return 0;
}

int output_read_file(struct output *out, const char *path, size_t limit)
{
    const int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return status_from_errno();
    const int status = output_read_from(out, fd, limit);
    close(fd);
    return status;
}

const char *output_string(struct output *out)
{
    if (out->status != 0 || out->bytes == NULL)
        return "";
    out->bytes[out->length] = '\0';
    return out->bytes;
}

int output_flush(struct output *out)
{
    if (out->to_file) {
        if (out->status == 0)
            out->status = write_all(out->fd, out->bytes, out->length);
        out->length = 0;
    }
    return out->status;
}

int output_close(struct output *out)
{
    const int status = output_flush(out);
    free(out->bytes);
    out->bytes = NULL;
    out->length = out->capacity = 0;
    return status;
}
