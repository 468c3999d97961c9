/* Where the handout leaves the result open, a solution that differs from ours is not wrong. These
 * keep generated scripts away from such lines. */
#ifndef FSLAB_CMPUT379_GRADING_OPEN_POINTS_H
#define FSLAB_CMPUT379_GRADING_OPEN_POINTS_H

#include "cmput379/grading/scenario.h"

/* Whether, in this state, the handout decides what the line does. It is asked only of lines whose
 * spelling is not in doubt. */
bool line_is_specified(const struct session *session, const char *line);

/* Whether it keeps clear of the open points, or need not. */
int scenario_is_fair(const struct scenario *scenario, bool *fair);

#endif
