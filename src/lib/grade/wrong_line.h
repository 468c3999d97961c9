/* When a long script leaves a wrong disk, finds the line to look at. It runs the program on
 * prefixes of the script (the first line, the first two lines, and so on), and compares each result
 * with what the course's own simulator leaves after the same prefix. */
#ifndef FSLAB_LIB_GRADE_WRONG_LINE_H
#define FSLAB_LIB_GRADE_WRONG_LINE_H

#include "lib/grade/judge.h"

/* Adds the line to the verdict of each case with a wrong image, if it can be proved in the time
 * allowed. No outcome changes. Returns 0, or -EINTR. */
int find_wrong_lines(struct runner *runner, const struct cases *cases, struct verdict *verdicts);

#endif
