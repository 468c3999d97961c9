/* Compares what a program left with what a case expects, and explains the difference. */
#ifndef FSLAB_LIB_GRADE_JUDGE_H
#define FSLAB_LIB_GRADE_JUDGE_H

#include "lib/grade/case.h"
#include "lib/grade/supervisor.h"

enum outcome { PASSED, WRONG, HUNG, CRASHED, FLOODED, FORKED };

/* Starts zeroed; closing `explanation` ends it. */
struct verdict {
    enum outcome outcome;
    struct output explanation; /* whole lines, safe for a terminal */
    bool needed_raw_text;      /* a stream was right only before its expected file was cleaned */
    double seconds;
};

const char *outcome_name(enum outcome outcome);

/* `end` is how the launch ended. A failure is ours or the case's, never the program's. */
int judge(const struct test_case *test_case, const struct launch *launch, int end,
          struct verdict *verdict);

#endif
