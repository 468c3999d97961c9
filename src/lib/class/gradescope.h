/* Writes the results.json that Gradescope's autograder must leave. */
#ifndef FSLAB_LIB_CLASS_GRADESCOPE_H
#define FSLAB_LIB_CLASS_GRADESCOPE_H

#include "lib/class/submission.h"

void gradescope_write(struct submission *submission, struct output *out);
/* For trouble of our own. Gradescope needs a score even then. */
void gradescope_write_trouble(const char *message, struct output *out);

#endif
