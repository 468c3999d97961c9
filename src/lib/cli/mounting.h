/* The command-line side of mounting an image: it checks the folder, prints warnings, and moves the
 * server into the background. lib/fuse has the server itself. */
#ifndef FSLAB_LIB_CLI_MOUNTING_H
#define FSLAB_LIB_CLI_MOUNTING_H

#include "lib/cli/program.h"
#include "lib/volume/image.h"

struct mounting {
    struct console *console;
    const char *image_path;
    const char *folder;
    bool read_only, foreground, trace, sync;
    /* Opens the image. On failure, prints the reason and returns false. */
    bool (*open)(const struct mounting *mounting, struct disk_options options, struct image *image);
    void *context;
};

/* Applies the value of -o, which may be NULL. Returns false if it has a word other than ro or
 * rw. */
bool mounting_take_options(struct mounting *mounting, const char *list);
/* Mounts the image, and returns the exit status. In the background, this function returns twice: in
 * the parent when the folder is ready, and in the child when the server ends. */
int mounting_run(const struct mounting *mounting);

#endif
