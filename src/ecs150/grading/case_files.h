/* A stored ECS 150 case has the script `input`, its disks, the expected transcript and the expected
 * disks. It also has main.c, which makes the same calls without fslab, with helpers.h and with
 * reads.bin, the data that the calls should read. */
#ifndef FSLAB_ECS150_GRADING_CASE_FILES_H
#define FSLAB_ECS150_GRADING_CASE_FILES_H

#include "lib/grade/scenario.h"

/* The `add_case_files` of struct course. */
int add_library_case_files(const struct scenario *scenario, struct file_set *files);

#endif
