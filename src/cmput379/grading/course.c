#include "cmput379/grading/course.h"

#include <inttypes.h>
#include <stdlib.h>

#include "cmput379/format/cmput379.h"
#include "cmput379/grading/blame.h"
#include "cmput379/grading/checks.h"
#include "cmput379/grading/explain.h"
#include "cmput379/grading/generate.h"
#include "cmput379/grading/judge.h"
#include "cmput379/grading/open_points.h"
#include "cmput379/grading/rules.h"
#include "cmput379/grading/simplify.h"
#include "cmput379/simulator/interpreter.h"
#include "cmput379/simulator/memory_session.h"
#include "lib/base/escape.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/grade/case.h"
#include "lib/grade/runner.h"

enum { SHOWN_BYTES = 160 };

/* Follows our own simulator through the script, to the line that prints a given line of output. */
struct tracing {
    struct line_cursor ours, expected;
    size_t offset;     /* where that line starts in the expected text */
    bool has_diverged; /* our simulator printed something else before it */
    int64_t line;      /* 0 until it is found */
    struct output text;
};

static void trace(void *context, int64_t line, const struct piece *piece)
{
    struct tracing *tracing = context;
    if (tracing->line != 0 || tracing->has_diverged)
        return;
    if (tracing->text.length < SHOWN_BYTES)
        output_bytes(&tracing->text, piece->bytes,
                     (size_t)min_u64(piece->length, SHOWN_BYTES - tracing->text.length));
    if (!piece->ends_line)
        return;
    while (!tracing->has_diverged && cursor_advance(&tracing->ours) &&
           cursor_advance(&tracing->expected)) {
        if (tracing->expected.next > tracing->offset &&
            tracing->ours.line[0] == tracing->expected.line[0]) {
            tracing->line = line;
            return;
        }
        tracing->has_diverged = !cursors_have_same_line(&tracing->ours, &tracing->expected);
    }
    tracing->text.length = 0;
}

/* Says nothing if our simulator does not print the expected text either. */
static void name_script_line(const struct test_case *test_case, int stream,
                             const struct output *expected, size_t offset, struct output *out)
{
    struct memory_session memory;
    memory_session_start(&memory, edition_find(test_case->variant), test_case->folder);
    struct tracing tracing = {
        .ours = {.text = stream == 0 ? &memory.out : &memory.err,
                 .ignores_space = test_case->ignores_space},
        .expected = {.text = expected, .ignores_space = test_case->ignores_space},
        .offset = offset};
    struct text script = {0};
    if (case_read_text(test_case, test_case->script, &script) == 0) {
        struct text_source source = {output_string(&script.clean), script.clean.length};
        script_run(&memory.session, test_case->script, source_of_text(&source),
                   &(struct observer){trace, &tracing});
    }
    if (tracing.line != 0)
        output_format(out, "  script line %" PRId64 ": %s\n", tracing.line,
                      escaped_bytes(tracing.text.bytes, tracing.text.length).text);
    text_free(&script);
    output_close(&tracing.text);
    memory_session_end(&memory);
}

/* Opens a copy of what the session has made of the image at `path`. */
static int open_result(const struct memory_session *memory, const char *path, struct disk **result)
{
    struct stat file;
    if (stat(path, &file) != 0)
        return status_from_errno();
    struct disk *mounted = NULL;
    for (size_t i = 0; i < memory->disks.count; i++) {
        const struct memory_disk *disk = &memory->disks.items[i];
        /* A program would change this very file and not a copy, so it must not be run again. */
        if (disk->name[0] == '/')
            return -EINVAL;
        if (is_same_file(&file, &disk->file))
            mounted = disk->disk;
    }
    if (mounted == NULL)
        return disk_open(path, (struct disk_options){.access = DISK_READ}, result);
    const int status = disk_open_copy(mounted, result);
    if (status != 0)
        disk_close(*result);
    return status;
}

static int simulate(const struct test_case *test_case, const char *script, size_t length,
                    const char *image, struct disk **result)
{
    struct memory_session memory;
    memory_session_start(&memory, edition_find(test_case->variant), test_case->folder);
    struct text_source source = {script, length};
    char *path = path_join(test_case->folder, image);
    int status = path != NULL
                     ? script_run(&memory.session, test_case->script, source_of_text(&source), NULL)
                     : -ENOMEM;
    if (status == 0)
        status = open_result(&memory, path, result);
    free(path);
    memory_session_end(&memory);
    return status;
}

static const struct check *const check_tables[] = {parse_checks, mount_checks, command_checks,
                                                   moving_checks, NULL};

static const struct recipe recipe = {.product = "fs",
                                     .main_target = "fs",
                                     .starter_program = "create_fs",
                                     .archive = "fs-sim.",
                                     .has_all_targets = true};

const struct course cmput379_course = {
    .title = "CMPUT 379",
    .format = &cmput379_format,
    .variant_file = EDITION_FILE,
    .variant_variable = "FS_EDITION",

    .recipe = &recipe,
    .load = runner_use_program,
    .timeout = 3,

    .name_script_line = name_script_line,
    .simulate = simulate,
    .add_case_files = scenario_add_results,

    .topics = check_topics,
    .topic_count = TOPIC_COUNT,
    .check_tables = check_tables,
    .count_ways = check_way_count,
    .build_check = check_scenario,
    .blame = &cmput379_blame,

    .judge = judge_trial,
    .explain_scenario = explain_scenario,
    .explain_result = explain_result,
    .explain_debugging = explain_debugging,

    .generate = generate,
    .all_aspects = ON_EVERYTHING,
    .rule_of = rule_of_trial,
    .is_fair = scenario_is_fair,
    .run_ahead = run_ahead,
    .shrink_disks = simplify_disks,
};
