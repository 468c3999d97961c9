#include "support/grading.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/grade/hunt.h"
#include "support/test.h"

void expect_distinct_names_and_real_supports(const struct course *course)
{
    const struct check *check;
    for (size_t i = 0; (check = check_at(course, i)) != NULL; i++) {
        test_context("%s", check->name);
        EXPECT(check_named(course, check->name) == check);
        EXPECT(check_is_in_topic(check, topic_of_check(course, check)->name));
        size_t named = check->leans_on != NULL;
        for (const char *at = check->leans_on; at != NULL && *at != '\0'; at++)
            named += *at == ' ';
        for (size_t k = 0; check_at(course, k) != NULL; k++)
            named -= k != i && check_leans_on(check, check_at(course, k));
        EXPECT_EQ(named, 0);
    }
}

static unsigned no_ways(const struct check *check, const char *variant)
{
    (void)check;
    (void)variant;
    return 0;
}

/* Writes the name of the check, and "big" if the scenario did not become small. */
static int hunt_for(const struct random_hunt *setting, const char *fault, int fd)
{
    struct course course = *setting->course;
    course.count_ways = no_ways;
    course.blame = &(struct blame_rules){0};
    struct runner runner = {.timeout = 60, .jobs = 2};
    struct hunt hunt = {
        .grader = {.runner = &runner, .course = &course, .variant = setting->variant, .seed = 1},
        .seconds = 300};
    struct output out = output_to_file(fd);
    if (setenv("BUG", fault, 1) == 0 && runner_open(&runner) == 0 &&
        runner_use_program(&runner, setting->program) == 0 && hunt_run(&hunt) == 0 &&
        hunt.trial != NULL)
        output_format(&out, "%s%s", hunt.check->name,
                      setting->is_small(&hunt.trial->scenario) ? "" : " big");
    hunt_free(&hunt);
    runner_close(&runner);
    return output_close(&out) != 0;
}

void expect_small_finding(const struct random_hunt *setting, struct planted_fault fault)
{
    int ends[2];
    struct output answer = {0};
    test_context("%s", fault.name);
    EXPECT_OK(pipe(ends));
    /* A runner takes over the signals of its process. */
    const pid_t child = fork();
    if (child == 0)
        _exit(hunt_for(setting, fault.name, ends[1]));
    close(ends[1]);
    EXPECT_OK(output_read_from(&answer, ends[0], 100));
    close(ends[0]);
    EXPECT_EQ(waitpid(child, NULL, 0), child);
    EXPECT_TEXT(output_string(&answer), fault.check);
    output_close(&answer);
}
