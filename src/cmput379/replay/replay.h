/* replay/ runs a script, and writes an HTML page that steps through it. Read it in this order:
 *
 *   replay.c           runs the script, and records in JSON what each line changed
 *   replay_page.html   the page. replay.c inserts the recording, the CSS and the JavaScript.
 *   replay_page.js     plays the recording in the browser
 *
 * Only changes are recorded, so the page does not hold a copy of the disk for each line. */
#ifndef FSLAB_CMPUT379_REPLAY_REPLAY_H
#define FSLAB_CMPUT379_REPLAY_REPLAY_H

#include "cmput379/simulator/memory_session.h"
#include "lib/base/line_reader.h"

/* Runs the script in `memory`, which must be a new session, and writes the page. Returns 0, or a
 * negative status. Also test `memory->session.host_failed`: if it is set, a disk could not be read,
 * the page is incomplete, and `memory->err` holds only that error. */
int replay_write(struct memory_session *memory, const char *name, struct source script,
                 struct output *page);

#endif
