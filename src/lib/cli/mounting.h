/* What file_system and fslab mount share: checks, warnings, and going into the background. */
#ifndef FSLAB_LIB_CLI_MOUNTING_H
#define FSLAB_LIB_CLI_MOUNTING_H

#include "lib/cli/program.h"
#include "lib/volume/image.h"

struct mounting {
    struct console *console;
    const char *image_path;
    const char *folder;
    bool read_only, foreground, trace, sync;
    /* Opens the image. Returns false once it has said why it could not. */
    bool (*open)(const struct mounting *mounting, struct disk_options options, struct image *image);
    void *context;
};

/* Takes the value of -o, which may be NULL. False if it has anything but ro and rw. */
bool mounting_take_options(struct mounting *mounting, const char *list);
/* Returns the exit status: in the background once the folder can be used, and again in the
 * server's own process when it ends. */
int mounting_run(const struct mounting *mounting);

#endif
