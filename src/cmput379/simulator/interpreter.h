/* Runs a script: validates each line, then calls the handout's function for it. */
#ifndef FSLAB_CMPUT379_SIMULATOR_INTERPRETER_H
#define FSLAB_CMPUT379_SIMULATOR_INTERPRETER_H

#include "cmput379/simulator/session.h"
#include "lib/base/line_reader.h"

/* Sees each piece of the script; one that ends a line, after that line has run. */
struct observer {
    void (*see)(void *context, int64_t line, const struct piece *piece);
    void *context;
};

/* Runs to the end, or until the session halts. `name` is what command errors call the script.
 * `observer` may be NULL. A failure is the source's: the session has reported its own. */
int script_run(struct session *session, const char *name, struct source source,
               const struct observer *observer);

#endif
