/* What lib/grade needs in order to grade a CMPUT 379 solution. course.c fills in its struct course.
 *
 * Read the folder in this order:
 *
 *   checks.h           the checks of `fslab grade`, and the notation of their tables
 *   simulation.h       runs a scenario on our simulator, for the expected results
 *   judge.h            compares a program's results with those, in the aspects of aspect.h.
 *                      printed.h reads its output, and compare.h finds the first difference.
 *   blame.h            decides which of several failed checks takes the blame
 *   explain.h          tells a student about a failure
 *   generate.h         makes random scenarios, with script_builder.h and damaged_disks.c
 *   open_points.h      keeps them away from what the handout leaves open
 *   simplify.h         helps to shrink one that fails. rules.h chooses the rule to quote.
 *   course_case.h      checks a case that somebody else wrote: its edition, and its disks
 *   unrecorded.h       recognises a folder that the first release wrote */
#ifndef FSLAB_CMPUT379_GRADING_COURSE_H
#define FSLAB_CMPUT379_GRADING_COURSE_H

#include "lib/grade/course.h"

/* In a case, this file holds the year of its edition. */
#define EDITION_FILE "edition"

extern const struct course cmput379_course;

#endif
