/* What only ECS 150 can say about a stored case. */
#ifndef FSLAB_ECS150_GRADING_STORED_CASE_H
#define FSLAB_ECS150_GRADING_STORED_CASE_H

#include "lib/grade/case.h"

/* Whether the case has a script, and each line of it is a call to a library. */
bool is_library_case(const struct test_case *test_case);
/* Adds to the problems and warnings. Returns 0 or -ENOMEM. */
int check_library_cases(struct cases *cases);

/* The `name_script_line` and the `judge_image` of struct course. */
void name_wrong_call(const struct test_case *test_case, int stream, const struct output *expected,
                     size_t offset, struct output *out);
int judge_library_image(struct disk *expected, const char *folder, const char *name,
                        struct output *out);

#endif
