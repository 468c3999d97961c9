/* With --explain, each error is followed by a line that gives the reason. Without that option,
 * these functions print nothing. */
#ifndef FSLAB_CMPUT379_SIMULATOR_EXPLAIN_H
#define FSLAB_CMPUT379_SIMULATOR_EXPLAIN_H

#include "cmput379/simulator/messages.h"
#include "cmput379/simulator/parser.h"

void explain(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
/* Explains a "Command Error". */
void explain_line(struct session *session, enum line_fault fault, const struct command *command);
/* Explains the error `message` of a command, by looking at the mounted disk. */
void explain_refusal(struct session *session, enum message message, struct name name, int number);

#endif
