/* Compares what a program left with what a case expects, and explains the difference. */
#ifndef FSLAB_LIB_GRADE_JUDGE_H
#define FSLAB_LIB_GRADE_JUDGE_H

#include "lib/grade/case.h"
#include "lib/grade/runner.h"

enum outcome { PASSED, WRONG, HUNG, CRASHED, FLOODED, FORKED };

/* Start it zeroed, and close `explanation` when you have finished with it. */
struct verdict {
    enum outcome outcome;
    struct output explanation; /* whole lines, safe for a terminal */
    bool needed_raw_text;      /* a stream equals its expected file, but not the clean copy */
    size_t image_text_length;  /* how many bytes judge() wrote about images, after all the rest */
    size_t first_wrong_line;   /* of the script; 0 unless find_wrong_lines has proved one */
    double seconds;
};

const char *outcome_name(enum outcome outcome);
/* Returns PASSED if the program exited. Otherwise it also writes a line that says how it ended. */
enum outcome outcome_of_end(const struct launch *launch, int end, struct output *out);

/* Does the `prepare` step of a batch, for one case. */
int case_prepare(const struct test_case *test_case, struct launch *launch);
/* Runs the program on every case, and fills in one verdict for each. Returns as runner_run does. */
int judge_cases(struct runner *runner, const struct cases *cases, struct verdict *verdicts);

/* `end` is an enum run_end. A wrong result goes into the verdict. An error is returned only if we
 * could not judge, which is never the fault of the program. */
int judge(const struct test_case *test_case, const struct launch *launch, int end,
          struct verdict *verdict);
/* Writes how the image `name` in `folder` differs from the expected one, or nothing if they are
 * equal. It closes `expected_disk`, even if it fails. */
int judge_image(const struct format *format, struct disk *expected_disk, const char *folder,
                const char *name, struct output *out);

#endif
