#include "cmput379/grading/trial.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "cmput379/grading/course.h"
#include "lib/base/io.h"
#include "lib/base/status.h"

/* Far more than any scenario prints. */
enum { MOST_OUTPUT_BYTES = 1 << 20 };

static int write_into(const char *folder, const char *name, const void *bytes, size_t length)
{
    char *path = path_join(folder, name);
    const int status = path != NULL ? write_file(path, bytes, length) : -ENOMEM;
    free(path);
    return status;
}

static int prepare(void *context, size_t index, struct launch *launch)
{
    const struct scenario *scenario = &((struct trial **)context)[index]->scenario;
    struct output script = {0};
    launch->script = SCENARIO_SCRIPT;
    launch->variable = cmput379_course.variant_variable;
    launch->value = scenario->edition->year;
    launch->most_bytes = IMAGE_BYTES;
    int status = mkdir(launch->folder, 0777) == 0 ? scenario_write_script(scenario, &script)
                                                  : status_from_errno();
    if (status == 0)
        status = write_into(launch->folder, SCENARIO_SCRIPT, script.bytes, script.length);
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        if (scenario->disks[disk] != NULL)
            status = write_into(launch->folder, scenario_disk_name(disk).text,
                                scenario->disks[disk], IMAGE_BYTES);
    }
    output_close(&script);
    return status;
}

/* Reads the start of a file that the program may have replaced with anything. `*length` is the
 * whole file's, or -1 if it is not a regular file that can be read. */
static int read_left_file(const char *path, size_t limit, struct output *bytes, int64_t *length)
{
    struct stat facts;
    const int fd = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    *length = fd >= 0 && fstat(fd, &facts) == 0 && S_ISREG(facts.st_mode) ? facts.st_size : -1;
    const int status =
        *length > 0 ? output_read_from(bytes, fd, (size_t)min_u64(limit, (uint64_t)*length)) : 0;
    if (fd >= 0)
        close(fd);
    return status;
}

/* What one run left: ours, or the program's. */
struct result {
    struct printed printed;
    struct scenario after; /* only its disks */
    int64_t lengths[SCENARIO_DISKS];
};

static int read_disk(const char *folder, size_t disk, struct result *got)
{
    struct output bytes = {0};
    char *path = path_join(folder, scenario_disk_name(disk).text);
    got->after.disks[disk] = calloc(1, IMAGE_BYTES);
    const int status = path != NULL && got->after.disks[disk] != NULL
                           ? read_left_file(path, IMAGE_BYTES, &bytes, &got->lengths[disk])
                           : -ENOMEM;
    if (status == 0 && bytes.length > 0)
        memcpy(got->after.disks[disk], bytes.bytes, bytes.length);
    free(path);
    output_close(&bytes);
    return status;
}

static int read_result(const struct scenario *scenario, const struct launch *launch,
                       struct result *got)
{
    int status = 0;
    int64_t length;
    for (size_t stream = 0; status == 0 && stream < 2; stream++)
        status = read_left_file(launch->stream_paths[stream], MOST_OUTPUT_BYTES,
                                &got->printed.streams[stream], &length);
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++)
        status = scenario->disks[disk] != NULL ? read_disk(launch->folder, disk, got) : 0;
    return status == 0 ? printed_parse(&got->printed) : status;
}

static bool aspect_differs(enum aspect aspect, struct trial *trial, const struct result *expected,
                           const struct result *got)
{
    const struct scenario *scenario = &trial->scenario;
    if (errors_differ(aspect, &expected->printed, &got->printed, &trial->mismatch) ||
        listings_differ(aspect, scenario, &expected->printed, &got->printed, &trial->mismatch))
        return true;
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        const struct disk_name name = scenario_disk_name(disk);
        const struct disk_versions versions = {name.text, scenario->disks[disk],
                                               expected->after.disks[disk], got->after.disks[disk],
                                               got->lengths[disk]};
        if (scenario->disks[disk] != NULL && disks_differ(aspect, &versions, &trial->mismatch))
            return true;
    }
    return false;
}

static bool has_words(const struct printed *printed, const char *words)
{
    for (size_t i = 0; i < printed->lines.count; i++) {
        if (line_contains(&printed->lines.items[i], words))
            return true;
    }
    return false;
}

static void compare(struct trial *trial, const struct result *expected, const struct result *got)
{
    for (unsigned aspect = 1; trial->mismatch.aspect == 0 && aspect <= ON_ALL_OUTPUT; aspect *= 2) {
        if ((trial->aspects & aspect) && aspect_differs((enum aspect)aspect, trial, expected, got))
            trial->mismatch.aspect = aspect;
    }
    trial->refused_a_line = has_words(&got->printed, "command error") &&
                            !has_words(&expected->printed, "command error");
    trial->printed_usage = has_words(&got->printed, "usage");
    if (trial->outcome == PASSED && trial->mismatch.aspect != 0)
        trial->outcome = WRONG;
}

static int finish(void *context, size_t index, const struct launch *launch, int end, double seconds)
{
    struct trial *trial = ((struct trial **)context)[index];
    trial->seconds = seconds;
    trial->outcome = outcome_of_end(launch, end, &trial->ending);
    const bool is_compared = trial->outcome == PASSED || trial->outcome == CRASHED;
    struct result expected = {0};
    struct result got = {0};
    int status = scenario_simulate(&trial->scenario, &expected.after, expected.printed.streams,
                                   &trial->ends_with_a_disk);
    if (status == 0 && is_compared)
        status = first_failure(printed_parse(&expected.printed),
                               read_result(&trial->scenario, launch, &got));
    if (status == 0 && is_compared)
        compare(trial, &expected, &got);
    printed_free(&expected.printed);
    printed_free(&got.printed);
    scenario_free(&expected.after);
    scenario_free(&got.after);
    return first_failure(status, first_failure(trial->ending.status, trial->mismatch.text.status));
}

int trials_run(struct runner *runner, struct trial **trials, size_t count)
{
    const int status = runner_run(runner, &(struct batch){count, prepare, finish, trials});
    runner->culprit = status != 0 ? runner->scratch : NULL;
    return status;
}

void trial_free(struct trial *trial)
{
    scenario_free(&trial->scenario);
    output_close(&trial->ending);
    output_close(&trial->mismatch.text);
}
