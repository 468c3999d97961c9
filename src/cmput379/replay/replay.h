/* replay/ runs a script, and writes an HTML page that steps through it. Read it in this order:
 *
 *   recording.h        runs the script, and records in JSON what each line changed
 *   replay_page.html   the page. replay.c inserts the recording, the CSS and the JavaScript.
 *   replay_page.js     plays the recording in the browser. ../playground/ uses it too. */
#ifndef FSLAB_CMPUT379_REPLAY_REPLAY_H
#define FSLAB_CMPUT379_REPLAY_REPLAY_H

#include "cmput379/replay/recording.h"

/* Runs the script in `memory`, which must be a new session, and writes the page. Returns 0, or a
 * negative status. Also test `memory->session.host_failed`: if it is set, a disk could not be read,
 * the page is incomplete, and `memory->err` holds only that error. */
int replay_write(struct memory_session *memory, const char *name, struct source script,
                 struct output *page);

#endif
