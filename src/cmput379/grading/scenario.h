/* A scenario is a case in memory: the starting disks, and a script. Its expected results are what
 * our simulator does with them. */
#ifndef FSLAB_CMPUT379_GRADING_SCENARIO_H
#define FSLAB_CMPUT379_GRADING_SCENARIO_H

#include "cmput379/simulator/memory_session.h"
#include "lib/base/folder.h"

#define SCENARIO_SCRIPT "input"

/* Generated scenarios use the numbered disks, and damage all but the first SOUND_DISKS of them. */
enum { SOUND_DISKS = 2, NUMBERED_DISKS = 10, SCENARIO_DISKS = NUMBERED_DISKS + 1 };

/* The disks are called disk1 to disk10, and spare_disk. */
struct disk_name {
    char text[16];
};

/* The caller zeroes it and sets the first two fields. */
struct scenario {
    const struct edition *edition;
    bool open_points;               /* it may depend on what the handout leaves open */
    uint8_t *disks[SCENARIO_DISKS]; /* IMAGE_BYTES each, or NULL */
    struct names lines;
    bool lacks_last_newline;
};

struct disk_name scenario_disk_name(size_t disk);
/* Adds an empty disk, or empties the disk if it exists. */
int scenario_add_disk(struct scenario *scenario, size_t disk);
/* Removes the disks that no M line names. */
void scenario_drop_unused_disks(struct scenario *scenario);
void scenario_drop_lines(struct scenario *scenario, size_t first, size_t count);
int scenario_copy(const struct scenario *from, struct scenario *to);
void scenario_free(struct scenario *scenario);

/* Starts our simulator on copies of the disks. Call memory_session_end even if this fails. */
int scenario_start_session(const struct scenario *scenario, struct memory_session *memory);
int scenario_run_line(struct memory_session *memory, const char *line);
/* Makes the session's current disks the scenario's starting disks. */
int scenario_take_disks(struct scenario *scenario, const struct memory_session *memory);
/* Adds the text of the script file to `script`. */
int scenario_write_script(const struct scenario *scenario, struct output *script);
/* Runs the whole script on our simulator. `after` gets the resulting disks, and `streams` gets
 * stdout and stderr. Free all three even if this fails. */
int scenario_simulate(const struct scenario *scenario, struct scenario *after,
                      struct output streams[2], bool *ends_with_a_disk);

#endif
