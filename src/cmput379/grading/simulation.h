/* Runs a scenario on our own simulator, which gives its expected results. */
#ifndef FSLAB_CMPUT379_GRADING_SIMULATION_H
#define FSLAB_CMPUT379_GRADING_SIMULATION_H

#include "cmput379/simulator/memory_session.h"
#include "lib/grade/scenario.h"

static inline const struct edition *edition_of(const struct scenario *scenario)
{
    return edition_find(scenario->variant);
}

/* Adds an empty disk, or empties the disk if it exists. */
int scenario_add_disk(struct scenario *scenario, size_t disk);

/* Starts our simulator on copies of the disks. Call memory_session_end even if this fails. */
int scenario_start_session(const struct scenario *scenario, struct memory_session *memory);
int scenario_run_line(struct memory_session *memory, const char *line);
/* Makes the session's current disks the scenario's starting disks. */
int scenario_take_disks(struct scenario *scenario, const struct memory_session *memory);
/* Runs the whole script. `after` gets the resulting disks, and `streams` gets stdout and stderr.
 * Free all three even if this fails. */
int scenario_simulate(const struct scenario *scenario, struct scenario *after,
                      struct output streams[2], bool *ends_with_a_disk);
/* Adds the expected disks, stdout and stderr to the files of a case. */
int scenario_add_results(const struct scenario *scenario, struct file_set *files);

#endif
