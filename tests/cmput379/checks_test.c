/* The tables of checks, which are written in a notation that the compiler cannot check. */
#include <stdlib.h>

#include "cmput379/format/check.h"
#include "cmput379/grading/checks.h"
#include "cmput379/grading/course.h"
#include "support/grading.h"
#include "support/test.h"

static const struct course *const course = &cmput379_course;

TEST(cmput379_checks_have_distinct_names_and_lean_on_real_checks)
{
    expect_distinct_names_and_real_supports(course);
}

/* A bit for each error code that the scenario's first disk could get. */
static unsigned codes_of_first_disk(const struct scenario *scenario)
{
    struct report report = {0};
    unsigned codes = 0;
    EXPECT_OK(cmput379_check_superblock((const struct superblock *)scenario->disks[0], IMAGE_BYTES,
                                        &report));
    for (size_t i = 0; i < report.findings.count; i++)
        codes |= 1U << edition_code(edition_of(scenario), report.findings.items[i].rule);
    report_free(&report);
    return codes & ~1U;
}

static void expect_sound_scenario(const struct check *check, const char *year, uint64_t seed,
                                  unsigned way)
{
    struct scenario scenario = {.course = course, .variant = year};
    unsigned aspects = 0;
    bool is_fair = false;
    test_context("%s in %s, seed %u, way %u", check->name, year, (unsigned)seed, way);
    EXPECT_OK(course->build_check(check, seed, way, &scenario, &aspects));
    EXPECT(aspects != 0);
    EXPECT_OK(course->is_fair(&scenario, &is_fair));
    EXPECT(is_fair);

    const unsigned codes = scenario.disks[0] != NULL ? codes_of_first_disk(&scenario) : 0;
    const bool has_one_code = codes != 0 && (codes & (codes - 1)) == 0;
    if (strstr(check->rule, "Consistency check") == check->rule)
        EXPECT(has_one_code);
    else if (strstr(check->name, "mount/order-") != NULL)
        EXPECT(codes != 0 && !has_one_code);
    else if (!check_is_in_topic(check, "mount") || (check->flags & ACCEPTS))
        EXPECT_EQ(codes, 0);
    scenario_free(&scenario);
}

TEST(every_cmput379_check_builds_with_the_damage_that_it_names_and_no_open_point)
{
    const struct check *check;
    for (uint64_t seed = 1; seed <= test_rounds(12); seed++) {
        const char *year = editions[seed % EDITION_COUNT].year;
        for (size_t i = 0; (check = check_at(course, i)) != NULL; i++) {
            for (unsigned way = 0; way < course->count_ways(check, year); way++)
                expect_sound_scenario(check, year, seed, way);
        }
    }
}
