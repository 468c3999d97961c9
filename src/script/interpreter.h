/* Runs a script: validates each line, then calls the handout's function for it. */
#ifndef FSLAB_SCRIPT_INTERPRETER_H
#define FSLAB_SCRIPT_INTERPRETER_H

#include "script/reader.h"
#include "script/session.h"

/* Runs to the end, or until the session halts. `name` is what command errors call the script.
 * A failure is the source's: the session has reported its own. */
int script_run(struct session *session, const char *name, struct source source);

#endif
