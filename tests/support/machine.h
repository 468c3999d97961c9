/* A pretend machine with one image and its journal, which can fail or lose power at any step.
 *
 * Its two files outlive the devices that are opened on them. Each has the bytes that a process
 * sees, the bytes that are safe on the medium, and the writes that lie between the two. */
#ifndef FSLAB_TESTS_SUPPORT_MACHINE_H
#define FSLAB_TESTS_SUPPORT_MACHINE_H

#include "lib/base/array.h"
#include "lib/base/random.h"
#include "lib/disk/disk.h"

enum mishap {
    MISHAP_NONE,
    MISHAP_ERROR, /* one read, write, resize or sync fails with EIO */
    MISHAP_STOP   /* one write, resize or sync is cut short, and nothing happens after it */
};

struct unsynced {
    uint64_t offset; /* for a resize, the size */
    size_t length;
    uint8_t *bytes; /* NULL for a resize */
};

struct machine_file {
    struct device *seen, *safe;
    ARRAY(struct unsynced) unsynced;
};

struct machine {
    struct machine_file image, journal;
    enum mishap mishap;
    unsigned steps_left; /* before the mishap */
    bool struck;
    struct random random;
};

void machine_start(struct machine *machine, const void *image, size_t size);
void machine_end(struct machine *machine);

/* Plans a mishap after `steps` more steps. */
void machine_plan(struct machine *machine, enum mishap mishap, unsigned steps);
int machine_open(struct machine *machine, struct disk_options options, struct disk **disk);
/* Each unsynced write is lost, kept or torn, and those that land do so in any order. */
void machine_cut_power(struct machine *machine);

/* A hash of all that the disk shows. */
uint64_t disk_digest(struct disk *disk);

#endif
