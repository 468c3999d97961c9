/* Writes a scenario into a folder, as a case. */
#ifndef FSLAB_CMPUT379_GRADING_SAVE_CASE_H
#define FSLAB_CMPUT379_GRADING_SAVE_CASE_H

#include "cmput379/grading/scenario.h"
#include "lib/grade/out_folder.h"

/* The files of the case, with the results that our simulator gives. Free them after a failure too.
 */
int scenario_files(const struct scenario *scenario, struct file_set *files);

/* As out_folder_check, for any case. */
int scenario_check_folder(const char *folder, char **obstacle);
/* The folder must have been checked. */
int scenario_save(const struct scenario *scenario, const char *folder);

#endif
