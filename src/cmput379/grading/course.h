/* What lib/grade needs in order to grade a CMPUT 379 solution, and the cases that gen and hunt
 * make.
 *
 * Read the folder in this order:
 *
 *   course_case.h      checks a case that somebody else wrote: its edition, and its disks
 *   scenario.h         a case in memory. save_case.h writes one into a folder.
 *   generate.h         makes random scenarios, with script_builder.h and damaged_disks.c
 *   open_points.h      keeps them away from what the handout leaves open
 *   hunt.h             runs them until one fails. shrink.h then makes that one small.
 *   handout_rules.c    the rule that a report quotes
 *   unrecorded.h       recognises a folder that the first release wrote */
#ifndef FSLAB_CMPUT379_GRADING_COURSE_H
#define FSLAB_CMPUT379_GRADING_COURSE_H

#include "lib/grade/course.h"

/* In a case, this file holds the year of its edition. */
#define EDITION_FILE "edition"

extern const struct course cmput379_course;

#endif
