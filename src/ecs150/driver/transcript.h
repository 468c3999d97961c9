/* Makes a script's calls, and writes a transcript with one line for each:
 *
 *     fd[0] = fs_open("notes") returned a descriptor
 *     fs_read(fd[0], buffer, 100) returned 8, read "a000000-"
 *     fs_ls() returned 0, printed "FS Ls:\n"
 *
 * The start of a line is flushed before the call is made, so after a crash or a hang the last line
 * names the call. A transcript holds nothing on which correct libraries may differ, such as the
 * number of a descriptor. */
#ifndef FSLAB_ECS150_DRIVER_TRANSCRIPT_H
#define FSLAB_ECS150_DRIVER_TRANSCRIPT_H

#include "ecs150/driver/calls.h"

#define SAYS_RETURNED " returned "
#define SAYS_DESCRIPTOR "a descriptor"
#define SAYS_OPEN_DESCRIPTOR "a descriptor that is already open"
#define SAYS_READ ", read "
#define SAYS_PRINTED ", printed "
#define SAYS_OVERRAN ", changed bytes outside the buffer: "

/* The driver prints this on stderr if it cannot do its own work. */
#define DRIVER_FAILED "fslab's driver could not run its script"

enum { MOST_PRINTED_BYTES = 1 << 16 }; /* that are kept of one call */

/* The caller sets the first four fields, and zeroes the rest. */
struct transcript {
    FILE *out;
    /* Makes one call, with this descriptor and this buffer, and returns its result. */
    int (*make_call)(void *context, const struct library_call *call, int fd, char *buffer);
    /* Moves what the call printed into `bytes`, and returns the length. */
    size_t (*take_printed)(void *context, char bytes[MOST_PRINTED_BYTES]);
    void *context;

    struct {
        bool is_set, is_open;
        int fd;
    } variables[FD_VARIABLES];
};

/* Makes the calls of one line. Returns false if memory runs out or `out` cannot be written. */
bool transcript_run(struct transcript *transcript, const struct library_call *line);

#endif
