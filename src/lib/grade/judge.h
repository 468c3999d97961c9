/* Compares what a program left with what a case expects, and explains the difference. */
#ifndef FSLAB_LIB_GRADE_JUDGE_H
#define FSLAB_LIB_GRADE_JUDGE_H

#include "lib/grade/case.h"
#include "lib/grade/supervisor.h"

enum outcome { PASSED, WRONG, HUNG, CRASHED, FLOODED, FORKED };

/* Start it zeroed, and close `explanation` when you have finished with it. */
struct verdict {
    enum outcome outcome;
    struct output explanation; /* whole lines, safe for a terminal */
    bool needed_raw_text;      /* a stream was right only before its expected file was cleaned */
    double seconds;
};

const char *outcome_name(enum outcome outcome);

/* `end` is an enum run_end. A wrong result goes into the verdict. An error is returned only if we
 * could not judge, which is never the fault of the program. */
int judge(const struct test_case *test_case, const struct launch *launch, int end,
          struct verdict *verdict);

#endif
