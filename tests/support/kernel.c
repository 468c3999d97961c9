#include "support/kernel.h"

#ifdef HAVE_FUSE

#include <errno.h>

struct kernel kernel;

enum { UNIQUE = 7 };

size_t encode_request(uint8_t *request, uint32_t opcode, uint64_t node, const void *in,
                      size_t in_bytes, const char *text)
{
    const struct fuse_in_header header = {.opcode = opcode, .unique = UNIQUE, .nodeid = node};
    size_t length = sizeof header + in_bytes;
    memcpy(request, &header, sizeof header);
    memcpy(request + sizeof header, in, in_bytes);
    for (; *text != '\0'; text++)
        request[length++] = *text == '|' ? 0 : (uint8_t)*text;
    return length;
}

int ask(uint32_t opcode, uint64_t node, const void *in, size_t in_bytes, const char *text)
{
    static uint8_t reply[SERVER_MESSAGE_BYTES];
    uint8_t request[REQUEST_CAPACITY];
    const size_t length = encode_request(request, opcode, node, in, in_bytes, text);

    struct fuse_out_header out;
    const size_t reply_length = server_answer(kernel.server, request, length, reply);
    memcpy(&out, reply, sizeof out);
    kernel.answer = reply + sizeof out;
    kernel.answer_length = reply_length > 0 ? reply_length - sizeof out : 0;
    if (reply_length == 0)
        return -1;
    return out.len == reply_length && out.unique == UNIQUE ? -out.error : EBADMSG;
}

struct fuse_entry_out entry_in_answer(void)
{
    struct fuse_entry_out entry = {0};
    if (kernel.answer_length >= sizeof entry)
        memcpy(&entry, kernel.answer, sizeof entry);
    return entry;
}

#endif
