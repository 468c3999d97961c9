/* Runs script text on one disk, which every name finds, and keeps what was printed. */
#ifndef FSLAB_TESTS_SUPPORT_SIMULATION_H
#define FSLAB_TESTS_SUPPORT_SIMULATION_H

#include "cmput379/simulator/session.h"

struct simulation {
    struct session session;
    struct output printed; /* by the latest run, on both streams */
};

/* Mounts the disk, if it will mount. */
void simulation_start(struct simulation *simulation, struct disk *disk);
/* Returns whether no error was printed. */
bool simulation_run(struct simulation *simulation, const char *format, ...) PRINTF_LIKE(2, 3);
void simulation_end(struct simulation *simulation);

/* An empty CMPUT 379 disk in memory, after this script. */
struct disk *disk_after(const char *script);

#endif
