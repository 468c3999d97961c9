/* Runs a script, and records in JSON what each line changed. Only changes are recorded, so a page
 * does not hold a copy of the disk for each line. */
#ifndef FSLAB_CMPUT379_REPLAY_RECORDING_H
#define FSLAB_CMPUT379_REPLAY_RECORDING_H

#include "cmput379/simulator/memory_session.h"
#include "lib/base/line_reader.h"

/* `memory` must be a new session. Returns as replay_write does. */
int recording_write(struct memory_session *memory, const char *name, struct source script,
                    struct output *out);

#endif
