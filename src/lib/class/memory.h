/* Judges the topic `memory`: runs the course's first random scenarios under valgrind. A program
 * that was built with AddressSanitizer cannot run under valgrind, and is judged by its own reports.
 */
#ifndef FSLAB_LIB_CLASS_MEMORY_H
#define FSLAB_LIB_CLASS_MEMORY_H

#include "lib/grade/grader.h"

/* Without valgrind the checks do not apply, but a rubric may still name them. */
int memory_add_marks(bool applies, struct marks *marks);
/* Call it after marking_finish. If a check fails, `failed` gets a scenario that shows it. */
int memory_judge(const struct grader *grader, const char *fslab, struct marks *marks,
                 struct scenario *failed);

#endif
