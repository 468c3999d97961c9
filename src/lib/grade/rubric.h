/* Gives each check its points. A rubric is lines of `TOPIC POINTS` or `TOPIC/WHAT POINTS`, and #
 * starts a comment.
 *
 * A check that the rubric names gets those points. If the rubric names its topic, any other check
 * gets an equal share of what is left of the topic's points. If not, it keeps its default share. */
#ifndef FSLAB_LIB_GRADE_RUBRIC_H
#define FSLAB_LIB_GRADE_RUBRIC_H

#include "lib/grade/marks.h"

/* An empty rubric gives the default points. For a mistake in the rubric, it returns -EINVAL and
 * says what is wrong in `problem`, without a newline. */
int rubric_apply(const struct output *rubric, struct marks *marks, struct output *problem);

#endif
