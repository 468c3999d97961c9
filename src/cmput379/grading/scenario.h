/* A scenario is a case in memory: disks to start from, and a script. What should come of it is
 * whatever our simulator does. */
#ifndef FSLAB_CMPUT379_GRADING_SCENARIO_H
#define FSLAB_CMPUT379_GRADING_SCENARIO_H

#include "cmput379/simulator/memory_session.h"
#include "lib/base/folder.h"

#define SCENARIO_SCRIPT "input"

enum { SCENARIO_DISKS = 10, SOUND_DISKS = 2 }; /* the others are damaged */

/* Disk n is called "disk" and n + 1. */
struct disk_name {
    char text[16];
};

/* The caller zeroes it and sets the first two fields. */
struct scenario {
    const struct edition *edition;
    bool open_points;               /* it may depend on what the handout leaves open */
    uint8_t *disks[SCENARIO_DISKS]; /* IMAGE_BYTES each, or NULL */
    struct names lines;
};

struct disk_name scenario_disk_name(size_t disk);
/* Makes the disk an empty one. */
int scenario_add_disk(struct scenario *scenario, size_t disk);
/* Those that no line names. */
void scenario_drop_unused_disks(struct scenario *scenario);
int scenario_copy(const struct scenario *from, struct scenario *to);
void scenario_free(struct scenario *scenario);

/* Starts a rehearsal on its disks. End that after a failure too. */
int scenario_start_session(const struct scenario *scenario, struct memory_session *memory);
int scenario_run_line(struct memory_session *memory, const char *line);
/* Makes the disks as they are in the rehearsal those to start from. */
int scenario_take_disks(struct scenario *scenario, const struct memory_session *memory);
#endif
