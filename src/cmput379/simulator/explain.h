/* The line that --explain adds after each error. Without that option these print nothing. */
#ifndef FSLAB_CMPUT379_SIMULATOR_EXPLAIN_H
#define FSLAB_CMPUT379_SIMULATOR_EXPLAIN_H

#include "cmput379/simulator/messages.h"
#include "cmput379/simulator/parser.h"

void explain(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
void explain_line(struct session *session, enum line_fault fault, const struct command *command);
/* Why a command on the mounted disk got `message`, worked out from the state that refused it. */
void explain_refusal(struct session *session, enum message message, struct name name, int number);

#endif
