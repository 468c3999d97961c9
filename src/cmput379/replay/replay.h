/* Runs a script and writes the page that steps through it. Only what each line changed is stored,
 * so the page grows with the script's effects and not with the size of a disk. */
#ifndef FSLAB_CMPUT379_REPLAY_REPLAY_H
#define FSLAB_CMPUT379_REPLAY_REPLAY_H

#include "cmput379/simulator/memory_session.h"
#include "lib/base/line_reader.h"

/* `rehearsal` has just been started. If the host fails it, the page is of no use, and the
 * rehearsal's `err` holds the complaint alone. */
int replay_write(struct memory_session *memory, const char *name, struct source script,
                 struct output *page);

#endif
