/* The tables of checks for a library, and the random calls of hunt. */
#include "ecs150/grading/course.h"
#include "ecs150/grading/reference.h"
#include "lib/grade/check.h"
#include "support/grading.h"
#include "support/test.h"

enum { MOST_CALLS = 10 };

static const struct course *const course = &ecs150_course;

TEST(ecs150_checks_have_distinct_names_and_lean_on_real_checks)
{
    expect_distinct_names_and_real_supports(course);
}

/* Returns SIZE_MAX if the scenario is not valid, or depends on an open point. */
static size_t count_calls(const struct scenario *scenario)
{
    struct reference reference;
    const bool is_sound =
        reference_run(&reference, scenario, scenario->lines.count) == 0 && !reference.is_unfair;
    const size_t count = is_sound ? reference.steps.count : SIZE_MAX;
    reference_free(&reference);
    return count;
}

TEST(every_ecs150_check_is_short_and_has_no_open_point)
{
    const struct check *check;
    for (uint64_t seed = 1; seed <= test_rounds(2); seed++) {
        for (size_t i = 0; (check = check_at(course, i)) != NULL; i += test_stride()) {
            const bool fills_the_table = strstr(check->name, "descriptors/thirty") != NULL;
            for (unsigned way = 0; way < course->count_ways(check, NULL); way++) {
                struct scenario scenario = {.course = course};
                unsigned aspects;
                test_context("%s, seed %u, way %u", check->name, (unsigned)seed, way);
                EXPECT_OK(course->build_check(check, seed, way, &scenario, &aspects));
                EXPECT(count_calls(&scenario) <=
                       MOST_CALLS + (fills_the_table ? FS_OPEN_MAX_COUNT : 0));
                scenario_free(&scenario);
            }
        }
    }
}

TEST(random_calls_have_no_open_point)
{
    for (uint64_t number = 0; number < test_rounds(150); number++) {
        struct scenario scenario = {.course = course};
        test_context("number %u", (unsigned)number);
        EXPECT_OK(course->generate(&scenario, 7, number));
        EXPECT(count_calls(&scenario) != SIZE_MAX);
        scenario_free(&scenario);
    }
}

static bool is_small(const struct scenario *scenario)
{
    return count_calls(scenario) <= MOST_CALLS;
}

static const struct planted_fault faults[] = {
    {"write-past-end-adds-count", "write/overwrite-past-end"},
    {"write-boundary-append-crashes", "write/append-at-boundary"},
    {"write-across-blocks-relinks", "write/overwrite-across-blocks"},
    {"write-prefers-higher-block", "write/first-fit"},
    {"full-disk-first-write-crashes", "full-disk/first-write"},
    {"read-mid-block-runs-to-block-end", "read/mid-block-past-end"},
    {"read-overruns", "read/inside-buffer"},
    {"create-129th-succeeds", "create/directory-full"},
    {"delete-keeps-last-block", "delete/follows-chain"},
    {"lseek-allows-past-end", "descriptors/seek-past-end"},
    {"info-counts-first-fat-block", "info/free-blocks"},
    {"umount-allows-open-file", "mount/open-file"},
};

TEST(hunt_shrinks_random_calls_and_quotes_the_rule_that_they_break)
{
    const struct random_hunt setting = {course, NULL, "student_driver", is_small};
    /* That library reads a disk's numbers in the host's byte order. */
    const bool is_little_endian = *(const char *)&(uint16_t){1} == 1;
    for (size_t i = 0; is_little_endian && i < COUNT_OF(faults); i += test_stride())
        expect_small_finding(&setting, faults[i]);
}
