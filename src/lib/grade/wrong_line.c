#include "lib/grade/wrong_line.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/clock.h"
#include "lib/base/escape.h"
#include "lib/base/io.h"
#include "lib/base/status.h"

enum {
    FEW_LINES = 4,       /* a script this short needs no search */
    SCANNED_LINES = 400, /* up to here every prefix is tried; beyond it, the search bisects */
    SEARCH_SECONDS = 10, /* for all cases together, unless the timeout of one run is longer */
    SHOWN_BYTES = 60     /* of the script line */
};

enum result {
    UNKNOWN, /* the run hung, could not be made, or crashed with a wrong disk */
    DISKS_RIGHT,
    DISKS_RIGHT_BUT_CRASHED, /* many programs crash at their end if no disk was ever mounted */
    DISKS_WRONG
};

/* One run of the program on a prefix. */
struct trial {
    size_t lines;
    enum result result;
    struct output differences;
};

struct search {
    struct runner *runner;
    const struct test_case *test_case;
    struct verdict *verdict;
    double deadline;
    double scan_deadline; /* earlier, if other cases are waiting for their search */
    struct text script;
    ARRAY(size_t) ends;   /* item N is the length in bytes of the first N lines */
    struct trial *trials; /* the batch that is running */
    bool was_interrupted;

    size_t tried;              /* every prefix of fewer lines than this left the disks right */
    size_t wrong;              /* the shortest prefix that is known to leave a disk wrong */
    struct output differences; /* after that prefix */
};

/* Returns false if the program and our simulator might count the lines differently. */
static bool split_script(struct search *search)
{
    const struct output *script = &search->script.clean;
    int status = ARRAY_PUSH(&search->ends, (size_t)0);
    for (size_t i = 0; status == 0 && i < script->length; i++) {
        const char byte = script->bytes[i];
        const bool is_last = i + 1 == script->length;
        if (byte == '\0' || (byte == '\r' && !is_last && script->bytes[i + 1] != '\n'))
            return false;
        if (byte == '\n' || is_last)
            status = ARRAY_PUSH(&search->ends, i + 1);
    }
    return status == 0;
}

/* Compares what our simulator leaves after `lines` lines with the images in `folder`. With a NULL
 * folder, it compares with the case's expected images. */
static int compare_with_simulator(const struct search *search, size_t lines, const char *folder,
                                  struct output *differences)
{
    const struct test_case *test_case = search->test_case;
    int status = 0;
    for (size_t i = 0; status == 0 && i < test_case->images.count; i++) {
        const struct expected_image image = test_case->images.items[i];
        struct disk *ours = NULL;
        status = test_case->course->simulate(test_case, search->script.clean.bytes,
                                             search->ends.items[lines], image.image, &ours);
        if (status == 0)
            status = judge_image(test_case->course->format, ours,
                                 folder != NULL ? folder : test_case->folder,
                                 folder != NULL ? image.image : image.file, differences);
    }
    return first_failure(status, differences->status);
}

static double shorter(double seconds, double other_seconds)
{
    return seconds < other_seconds ? seconds : other_seconds;
}

static int prepare(void *context, size_t index, struct launch *launch)
{
    const struct search *search = context;
    /* A prefix that takes far longer than the whole script did has hung. */
    const double patience = 2 + 10 * search->verdict->seconds;
    launch->timeout =
        shorter(shorter(launch->timeout, patience), search->deadline - clock_elapsed());
    if (launch->timeout <= 0)
        return -ETIMEDOUT;
    char *path = path_join(launch->folder, search->test_case->script);
    int status = path != NULL ? case_prepare(search->test_case, launch) : -ENOMEM;
    if (status == 0)
        status = write_file(path, search->script.clean.bytes,
                            search->ends.items[search->trials[index].lines]);
    free(path);
    return status;
}

static int finish(void *context, size_t index, const struct launch *launch, int end, double seconds)
{
    const struct search *search = context;
    struct trial *trial = &search->trials[index];
    (void)seconds;
    const int status =
        compare_with_simulator(search, trial->lines, launch->folder, &trial->differences);
    const bool is_right = trial->differences.length == 0;
    if (status == 0 && run_has_exited(end))
        trial->result = is_right ? DISKS_RIGHT : DISKS_WRONG;
    else if (status == 0 && end >= RUN_SIGNALLED && is_right)
        trial->result = DISKS_RIGHT_BUT_CRASHED;
    return status;
}

/* A failure leaves some results UNKNOWN. It is not reported, since the case has its verdict. */
static void run_trials(struct search *search, struct trial *trials, size_t count)
{
    search->trials = trials;
    if (runner_run(search->runner, &(struct batch){count, prepare, finish, search}) == -EINTR)
        search->was_interrupted = true;
    search->trials = NULL;
}

static void free_trials(struct trial *trials, size_t count)
{
    for (size_t i = 0; i < count; i++)
        output_close(&trials[i].differences);
}

static void keep_as_wrong(struct search *search, struct trial *trial)
{
    output_close(&search->differences);
    search->wrong = trial->lines;
    search->differences = trial->differences;
    trial->differences = (struct output){0};
}

/* Estimates the time needed to bisect the script and check the answer, with some to spare. */
static double seconds_to_bisect(const struct search *search)
{
    unsigned runs = 3;
    for (size_t lines = search->wrong; lines > 0; lines /= 2)
        runs++;
    return 0.5 + 1.25 * runs * search->verdict->seconds;
}

/* Tries the prefixes in order, because a later line can hide a mistake for a while. Returns false
 * if a result is unknown before the first wrong one. */
static bool scan(struct search *search)
{
    const double stop_time =
        shorter(search->scan_deadline, search->deadline - seconds_to_bisect(search));
    bool is_known = true;
    while (is_known && !search->was_interrupted && search->tried < search->wrong &&
           search->tried <= SCANNED_LINES && clock_elapsed() < stop_time) {
        struct trial trials[MOST_JOBS] = {0};
        const size_t count = (size_t)min_u64(search->runner->jobs, search->wrong - search->tried);
        for (size_t i = 0; i < count; i++)
            trials[i].lines = search->tried + i;
        run_trials(search, trials, count);
        for (size_t i = 0; is_known && i < count && search->tried < search->wrong; i++) {
            if (trials[i].result == DISKS_WRONG)
                keep_as_wrong(search, &trials[i]);
            else if (trials[i].result == UNKNOWN)
                is_known = false;
            else
                search->tried++;
        }
        free_trials(trials, count);
    }
    return is_known;
}

/* Finds a line that turns a right disk into a wrong one, among those that the scan did not reach.
 * It may not be the first such line. Returns false if a result is unknown. */
static bool bisect(struct search *search)
{
    for (size_t low = search->tried; low < search->wrong;) {
        struct trial trial = {.lines = low + (search->wrong - low) / 2};
        run_trials(search, &trial, 1);
        if (trial.result == DISKS_WRONG)
            keep_as_wrong(search, &trial);
        else
            low = trial.lines + 1;
        free_trials(&trial, 1);
        if (trial.result == UNKNOWN)
            return false;
    }
    return true;
}

/* Whether another run of this prefix gives these differences again. */
static bool repeats(struct search *search, size_t lines, const struct output *differences)
{
    struct trial trial = {.lines = lines};
    run_trials(search, &trial, 1);
    const bool is_same = (trial.result == DISKS_RIGHT || trial.result == DISKS_WRONG) &&
                         same_bytes(&trial.differences, differences);
    free_trials(&trial, 1);
    return is_same;
}

static void write_script_line(const struct search *search, struct output *out)
{
    const size_t start = search->ends.items[search->wrong - 1];
    const char *line = search->script.clean.bytes + start;
    size_t length = search->ends.items[search->wrong] - start;
    while (length > 0 && (line[length - 1] == '\n' || line[length - 1] == '\r'))
        length--;
    output_format(out, "script line %zu: %s%s\n", search->wrong,
                  escaped_bytes(line, (size_t)min_u64(length, SHOWN_BYTES)).text,
                  length > SHOWN_BYTES ? "..." : "");
}

static void explain(struct search *search, const struct output *final_differences)
{
    struct output *out = &search->verdict->explanation;
    if (search->wrong == 0) {
        output_text(out, "the disk is wrong even after an empty script\n");
    } else if (search->tried == search->wrong) {
        search->verdict->first_wrong_line = search->wrong;
        output_text(out, "the disk is first wrong after ");
        write_script_line(search, out);
    } else {
        output_text(out, "the disk is right before, and wrong after, ");
        write_script_line(search, out);
        output_text(out, "  not every earlier line was tried\n");
    }
    if (same_bytes(&search->differences, final_differences))
        return;
    const char *lines = output_string(&search->differences);
    output_text(out, "  the differences at that point:\n");
    for (size_t length; *lines != '\0'; lines += length + 1) {
        length = strcspn(lines, "\n");
        output_format(out, "    %.*s\n", (int)length, lines);
    }
}

static bool simulator_agrees_with_case(const struct search *search)
{
    struct output differences = {0};
    const bool agrees = compare_with_simulator(search, search->wrong, NULL, &differences) == 0 &&
                        differences.length == 0;
    output_close(&differences);
    return agrees;
}

static void search_script(struct search *search)
{
    const struct verdict *verdict = search->verdict;
    const struct output *explanation = &verdict->explanation;
    const struct output no_differences = {0};
    struct output final_differences = {0};
    output_bytes(&final_differences,
                 explanation->bytes + explanation->length - verdict->image_text_length,
                 verdict->image_text_length);
    search->wrong = search->ends.count - 1;
    output_bytes(&search->differences, output_string(&final_differences), final_differences.length);

    if (simulator_agrees_with_case(search) && repeats(search, search->wrong, &final_differences) &&
        scan(search) && bisect(search) &&
        (search->wrong == 0 || repeats(search, search->wrong - 1, &no_differences)) &&
        repeats(search, search->wrong, &search->differences))
        explain(search, &final_differences);
    output_close(&final_differences);
}

static int search_case(struct search *search)
{
    const struct test_case *test_case = search->test_case;
    if (case_read_text(test_case, test_case->script, &search->script) == 0 &&
        split_script(search) && search->ends.count - 1 > FEW_LINES)
        search_script(search);
    text_free(&search->script);
    free(search->ends.items);
    output_close(&search->differences);
    return search->was_interrupted ? -EINTR : 0;
}

int find_wrong_lines(struct runner *runner, const struct cases *cases, struct verdict *verdicts)
{
    size_t waiting = 0;
    for (size_t i = 0; i < cases->count; i++)
        waiting += verdicts[i].image_text_length > 0;
    const double seconds = runner->timeout > SEARCH_SECONDS ? runner->timeout : SEARCH_SECONDS;
    const double deadline = clock_elapsed() + seconds;
    int status = 0;
    for (size_t i = 0; status == 0 && i < cases->count && clock_elapsed() < deadline; i++) {
        if (verdicts[i].image_text_length == 0 || cases->items[i].course->simulate == NULL)
            continue;
        const double share = --waiting > 0 ? seconds / 3 : seconds;
        status = search_case(&(struct search){.runner = runner,
                                              .test_case = &cases->items[i],
                                              .verdict = &verdicts[i],
                                              .deadline = deadline,
                                              .scan_deadline = clock_elapsed() + share});
    }
    return status;
}
