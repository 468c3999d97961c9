/* An open point is a situation for which the handout does not give the result. There, a solution
 * that differs from ours is not wrong. These functions keep generated scripts away from open
 * points. */
#ifndef FSLAB_CMPUT379_GRADING_OPEN_POINTS_H
#define FSLAB_CMPUT379_GRADING_OPEN_POINTS_H

#include "cmput379/grading/simulation.h"

/* Whether the handout gives the result of this line, in the session's current state. It does not
 * look at how the line is spelled. */
bool line_is_specified(const struct session *session, const char *line);

/* Sets `*fair` to false if the scenario tests an open point, and is not allowed to. */
int scenario_is_fair(const struct scenario *scenario, bool *fair);

#endif
