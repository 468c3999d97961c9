#include "lib/class/memory.h"

#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/class/sources.h"
#include "lib/grade/marking.h"
#include "lib/grade/text.h"
#include "lib/grade/tool.h"

#define LOG_FILE ".fslab-valgrind"
#define ERROR_STARTS "fslab-error-starts"
#define ERROR_ENDS "fslab-error-ends"

enum { SCENARIOS = 3, SLOWDOWN = 10, QUOTED_LINES = 8, MOST_BYTES = 64 << 20 };

static const struct topic memory_topic = {"memory", 5};

enum misuse { ERROR, LEAK, MISUSES };

static const struct {
    const char *name, *rule;
    const char *sanitizer_words;
} checks[MISUSES] = {
    {"memory/no-errors",
     "The code uses only memory that it owns and has set. valgrind finds no error.",
     "ERROR: AddressSanitizer"},
    {"memory/no-leaks",
     "The code frees its memory. valgrind finds no block that is definitely lost.",
     "ERROR: LeakSanitizer"},
};

static const char *const valgrind[] = {"valgrind",
                                       "-q",
                                       "--vgdb=no",
                                       "--log-file=" LOG_FILE,
                                       "--error-markers=" ERROR_STARTS "," ERROR_ENDS,
                                       "--leak-check=full",
                                       "--show-leak-kinds=definite",
                                       NULL};

struct judging {
    struct scenario scenarios[SCENARIOS];
    struct output reports[SCENARIOS][MISUSES]; /* the first of each kind */
    struct runner *runner;
};

int memory_add_marks(bool applies, struct marks *marks)
{
    int status = marks_add_topic(marks, &memory_topic);
    for (size_t i = 0; status == 0 && i < MISUSES; i++)
        status = marks_add(marks, checks[i].name, checks[i].rule, applies);
    return status;
}

static int prepare(void *context, size_t index, struct launch *launch)
{
    launch->timeout *= SLOWDOWN;
    return scenario_prepare(&((struct judging *)context)->scenarios[index], launch);
}

static void read_valgrind_log(const char *log, struct output reports[MISUSES])
{
    for (const char *at = log; (at = strstr(at, ERROR_STARTS "\n")) != NULL;) {
        at += strlen(ERROR_STARTS "\n");
        const char *end = strstr(at, ERROR_ENDS);
        struct output error = {0};
        /* Each line starts with "==PID== ". */
        for (const char *line = at; end != NULL && line + strcspn(line, "\n") < end;
             line += strcspn(line, "\n") + 1) {
            const char *text = line + strspn(line, "=0123456789");
            output_bytes(&error, text, strcspn(text, "\n") + 1);
        }
        struct output *report = &reports[holds_text(&error, " are definitely lost") ? LEAK : ERROR];
        if (report->length == 0)
            output_text(report, output_string(&error));
        output_close(&error);
    }
}

static int finish(void *context, size_t index, const struct launch *launch, int end, double seconds)
{
    struct judging *judging = context;
    struct output *reports = judging->reports[index];
    struct output text = {0};
    int64_t length;
    (void)seconds;
    if (launch->tool != NULL && end == RUN_NOT_STARTED)
        return tool_is_missing(judging->runner, valgrind[0]);
    char *log = path_join(launch->folder, LOG_FILE);
    int status = log != NULL ? read_left_file(launch->tool != NULL ? log : launch->stream_paths[1],
                                              MOST_BYTES, &text, &length)
                             : -ENOMEM;
    /* A program must not pass because valgrind could not look at it. */
    if (status == 0 &&
        (length < 0 || holds_text(&text, "Valgrind: I can't recover") ||
         holds_text(&text, "Valgrind: Giving up") || holds_text(&text, "Fatal error at startup"))) {
        output_text(&judging->runner->cause, "valgrind does not work on it. It said:\n");
        tool_quote(&text, QUOTED_LINES, &judging->runner->cause);
        status = -ERR_NO_TOOL;
    }
    read_valgrind_log(output_string(&text), reports);
    for (size_t i = 0; launch->tool == NULL && i < MISUSES; i++) {
        const char *report = strstr(output_string(&text), checks[i].sanitizer_words);
        output_text(&reports[i], report != NULL ? report : "");
    }
    output_close(&text);
    free(log);
    return status;
}

static bool has_sanitizer(const char *program)
{
    struct output bytes = {0};
    output_read_file(&bytes, program, MOST_BYTES);
    const bool has_it = holds_text(&bytes, "__asan_init");
    output_close(&bytes);
    return has_it;
}

static int run_scenarios(const struct grader *grader, struct judging *judging)
{
    struct runner *runner = grader->runner;
    int status = 0;
    for (size_t i = 0; status == 0 && i < SCENARIOS; i++) {
        judging->scenarios[i] =
            (struct scenario){.course = grader->course, .variant = grader->variant};
        status = grader->course->generate(&judging->scenarios[i], grader->seed, i);
    }
    runner->tool = has_sanitizer(runner->program) ? NULL : valgrind;
    if (status == 0)
        status = runner_run(runner, &(struct batch){SCENARIOS, prepare, finish, judging});
    runner->tool = NULL;
    return status;
}

/* A program that does almost nothing would get these points for free. */
static const struct mark *find_blocker(const struct marks *marks)
{
    const struct tally tally = marks_tally(marks, NULL);
    return tally.counts[MARK_BLOCKED] > tally.counts[MARK_PASSED] ? marks_worst(marks, NULL) : NULL;
}

int memory_judge(const struct grader *grader, const char *fslab, struct marks *marks,
                 struct scenario *failed)
{
    struct judging judging = {.runner = grader->runner};
    const struct mark *blocker = find_blocker(marks);
    /* For a script, valgrind would judge the interpreter. */
    const bool is_script = !is_compiled_file(grader->runner->program);
    int status = blocker == NULL && !is_script ? run_scenarios(grader, &judging) : 0;
    for (size_t misuse = 0; misuse < MISUSES; misuse++) {
        struct mark *mark = marks_find(marks, checks[misuse].name);
        size_t first = 0;
        while (first < SCENARIOS && judging.reports[first][misuse].length == 0)
            first++;
        if (is_script) {
            mark->points = 0;
        } else if (blocker != NULL) {
            mark_block(mark, blocker);
        } else if (status == 0 && first < SCENARIOS) {
            mark->outcome = MARK_FAILED;
            output_text(&mark->explanation, "The first report, on a random script:\n");
            tool_quote(&judging.reports[first][misuse], QUOTED_LINES, &mark->explanation);
            marking_write_rerun(grader, fslab, NULL, (unsigned)first, &mark->explanation);
            status = failed->course == NULL ? scenario_copy(&judging.scenarios[first], failed) : 0;
        }
    }
    for (size_t i = 0; i < SCENARIOS; i++) {
        scenario_free(&judging.scenarios[i]);
        for (size_t misuse = 0; misuse < MISUSES; misuse++)
            status = first_failure(status, output_close(&judging.reports[i][misuse]));
    }
    return status;
}
