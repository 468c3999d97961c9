/* Runs a program on cases, each in a temporary copy of its folder. */
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/io.h"
#include "lib/grade/judge.h"
#include "lib/grade/scratch.h"

static uint64_t largest_file(const struct test_case *test_case)
{
    uint64_t largest = 0;
    for (size_t i = 0; i < test_case->files.count; i++) {
        struct stat facts;
        char *path = path_join(test_case->folder, test_case->files.items[i]);
        if (path != NULL && stat(path, &facts) == 0)
            largest = max_u64(largest, (uint64_t)facts.st_size);
        free(path);
    }
    return largest;
}

/* The program gets a clean script, so that it cannot fail because of CRLF or UTF-16. */
static int copy_case(const struct test_case *test_case, const char *folder)
{
    struct text script = {0};
    char *path = path_join(folder, test_case->script);
    int status = path != NULL ? scratch_copy(test_case->folder, folder) : -ENOMEM;
    if (status == 0)
        status = case_read_text(test_case, test_case->script, &script);
    if (status == 0 && script.change != NULL)
        status = write_file(path, script.clean.bytes, script.clean.length);
    text_free(&script);
    free(path);
    return status;
}

int case_prepare(const struct test_case *test_case, struct launch *launch)
{
    launch->script = test_case->script;
    launch->variable = test_case->course->variant_variable;
    launch->value = test_case->variant;
    launch->most_bytes = largest_file(test_case);
    return copy_case(test_case, launch->folder);
}

struct judging {
    struct runner *runner;
    const struct cases *cases;
    struct verdict *verdicts;
};

static int blame_case(struct judging *judging, size_t index, int status)
{
    if (status != 0)
        judging->runner->culprit = judging->cases->items[index].folder;
    return status;
}

static int prepare(void *context, size_t index, struct launch *launch)
{
    struct judging *judging = context;
    return blame_case(judging, index, case_prepare(&judging->cases->items[index], launch));
}

static int finish(void *context, size_t index, const struct launch *launch, int end, double seconds)
{
    struct judging *judging = context;
    struct verdict *verdict = &judging->verdicts[index];
    verdict->seconds = seconds;
    return blame_case(judging, index, judge(&judging->cases->items[index], launch, end, verdict));
}

int judge_cases(struct runner *runner, const struct cases *cases, struct verdict *verdicts)
{
    struct judging judging = {runner, cases, verdicts};
    return runner_run(runner, &(struct batch){cases->count, prepare, finish, &judging});
}
