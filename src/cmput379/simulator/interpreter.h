/* Runs a script: validates each line, then calls the handout's function for it. */
#ifndef FSLAB_CMPUT379_SIMULATOR_INTERPRETER_H
#define FSLAB_CMPUT379_SIMULATOR_INTERPRETER_H

#include "cmput379/simulator/session.h"
#include "lib/base/line_reader.h"

/* Lets a caller follow the script. `on_piece` is called for each piece of text that is read. If the
 * piece ends a line, the call comes after that line has run. */
struct observer {
    void (*on_piece)(void *context, int64_t line, const struct piece *piece);
    void *context;
};

/* Runs the script until it ends or the session halts. `name` is the script's name in a "Command
 * Error". `observer` may be NULL. Returns 0, or a negative status if the script could not be read.
 * A command that fails prints its own error, and does not change the return value. */
int script_run(struct session *session, const char *name, struct source source,
               const struct observer *observer);

#endif
