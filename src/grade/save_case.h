/* Writes a scenario into a folder, as a case. */
#ifndef FSLAB_GRADE_SAVE_CASE_H
#define FSLAB_GRADE_SAVE_CASE_H

#include "grade/scenario.h"

/* 0 if a case can be saved here: the folder is missing, empty, or one that we wrote. */
int scenario_check_folder(const char *folder);
/* With the results that our simulator gives. */
int scenario_save(const struct scenario *scenario, const char *folder);

#endif
