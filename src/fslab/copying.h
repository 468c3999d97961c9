/* Tells the user what happens during a copy: failures, changed names and, on a terminal,
 * progress. */
#ifndef FSLAB_FSLAB_COPYING_H
#define FSLAB_FSLAB_COPYING_H

#include "fslab/access.h"
#include "lib/volume/transfer.h"

struct copying {
    struct transfer_watcher watcher;
    const struct target *target;
    bool on_terminal;
    bool showing;
    double next_update;
};

void copying_start(struct copying *copying, const struct target *target);
/* Erases the progress line. */
void copying_end(struct copying *copying);

#endif
