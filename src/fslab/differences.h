/* Prints how two volumes differ: as lines, or with --json as the array "differences". */
#ifndef FSLAB_FSLAB_DIFFERENCES_H
#define FSLAB_FSLAB_DIFFERENCES_H

#include "fslab/verb.h"

int print_differences(struct call *call, struct volume *was, struct volume *now, bool *found);

#endif
