/* What lib/grade needs in order to grade an ECS 150 library. course.c fills in its struct course.
 *
 * Read the folder in this order:
 *
 *   link.h         links the library with the driver, whose scripts driver/calls.h describes
 *   checks.h       the checks of `fslab grade`. disks.h makes their disks.
 *   reference.h    runs a scenario on our own library, for the expected results
 *   records.h      reads a transcript back
 *   judge.h        compares the two runs, in the aspects of aspect.h, with compare.h
 *   blame.h        decides which of several failed checks takes the blame
 *   explain.h      tells a student about a failure
 *   case_files.h   saves a scenario as a case with a main.c. stored_case.h checks a saved case.
 *   generate.h     makes random scenarios
 *   simplify.h     helps to shrink one that fails. rules.h chooses the rule to quote. */
#ifndef FSLAB_ECS150_GRADING_COURSE_H
#define FSLAB_ECS150_GRADING_COURSE_H

#include "lib/grade/course.h"

extern const struct course ecs150_course;

#endif
