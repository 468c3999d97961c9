/* Plays the kernel to a FUSE server. */
#ifndef FSLAB_TESTS_SUPPORT_KERNEL_H
#define FSLAB_TESTS_SUPPORT_KERNEL_H

#include "lib/fuse/kernel.h"
#include "lib/fuse/server.h"

#ifdef HAVE_FUSE

extern struct kernel {
    struct server *server; /* the caller opens and closes it */
    const uint8_t *answer; /* the last, after its header */
    size_t answer_length;
} kernel;

enum { REQUEST_CAPACITY = 1024 };

/* Encodes a request as `ask` does, into REQUEST_CAPACITY bytes. Returns its length. */
size_t encode_request(uint8_t *request, uint32_t opcode, uint64_t node, const void *in,
                      size_t in_bytes, const char *text);

/* `text` follows the structure; a | in it stands for a NUL. Returns the errno value, -1 if there
 * was no reply, or EBADMSG for a malformed one. */
int ask(uint32_t opcode, uint64_t node, const void *in, size_t in_bytes, const char *text);

#define ASK(opcode, node, text, type, ...) \
    ask(FUSE_##opcode, node, &(struct type){__VA_ARGS__}, sizeof(struct type), text)
#define ASK_PLAIN(opcode, node, text) ask(FUSE_##opcode, node, "", 0, text)

/* Zeros if the answer is too short to be one. */
struct fuse_entry_out entry_in_answer(void);

#endif
#endif
