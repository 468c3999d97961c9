#include "ecs150/grading/course.h"

#include "ecs150/format/ecs150.h"
#include "ecs150/grading/blame.h"
#include "ecs150/grading/case_files.h"
#include "ecs150/grading/checks.h"
#include "ecs150/grading/explain.h"
#include "ecs150/grading/generate.h"
#include "ecs150/grading/judge.h"
#include "ecs150/grading/link.h"
#include "ecs150/grading/reference.h"
#include "ecs150/grading/rules.h"
#include "ecs150/grading/simplify.h"
#include "ecs150/grading/stored_case.h"

static const struct check *const check_tables[] = {library_mount_checks, library_file_checks,
                                                   library_data_checks, NULL};

static const struct recipe recipe = {.product = "libfs.a", .folder = "libfs"};

const struct course ecs150_course = {
    .title = "ECS 150",
    .format = &ecs150_format,

    .recipe = &recipe,
    .takes_file = is_library,
    .load = link_driver,
    .timeout = 1,

    .name_script_line = name_wrong_call,
    .judge_image = judge_library_image,
    .add_case_files = add_library_case_files,

    .topics = library_topics,
    .topic_count = LIBRARY_TOPIC_COUNT,
    .check_tables = check_tables,
    .count_ways = library_way_count,
    .build_check = library_check_scenario,
    .blame = &ecs150_blame,

    .judge = judge_calls,
    .explain_scenario = explain_calls,
    .explain_result = explain_wrong_call,
    .explain_debugging = explain_main_program,
    .debugs_every_failure = true,

    .generate = generate_calls,
    .all_aspects = ON_EVERYTHING | EVERY_SUBJECT,
    .closing_lines = CLOSING_LINES,
    .rule_of = rule_of_calls,
    .is_fair = calls_are_fair,
    .run_ahead = run_calls_ahead,
    .shrink_disks = drop_starting_files,
};
