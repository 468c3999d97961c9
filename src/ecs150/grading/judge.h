/* Compares a library's run with the reference's, call by call, and then the disks. */
#ifndef FSLAB_ECS150_GRADING_JUDGE_H
#define FSLAB_ECS150_GRADING_JUDGE_H

#include "ecs150/driver/calls.h"
#include "lib/grade/trial.h"

/* The `judge` of struct course. A failed trial's `notes` is then the number of the first wrong
 * call, from 1, and its `site` is as below. Both are 0 if only the disks or the ending are wrong.
 */
int judge_calls(struct trial *trial, const struct launch *launch);

static inline unsigned site_of(enum function function)
{
    return (unsigned)function + 1;
}

/* For a mismatch in ON_RESULTS, `expected_kind` and `got_kind` are each one of these. */
enum result_kind { CALL_SUCCEEDED, CALL_FAILED };

#endif
