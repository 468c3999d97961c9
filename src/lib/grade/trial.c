#include "lib/grade/trial.h"

#include <stdlib.h>
#include <unistd.h>

#include "lib/base/bytes.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/grade/scratch.h"

int scenario_prepare(const struct scenario *scenario, struct launch *launch)
{
    struct output script = {0};
    launch->script = SCENARIO_SCRIPT;
    launch->variable = scenario->course->variant_variable;
    launch->value = scenario->variant;
    int status = mkdir(launch->folder, 0777) == 0 ? scenario_write_script(scenario, &script)
                                                  : status_from_errno();
    if (status == 0)
        status = create_file(launch->folder, SCENARIO_SCRIPT, script.bytes, script.length);
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        if (scenario->disks[disk] == NULL)
            continue;
        launch->most_bytes = max_u64(launch->most_bytes, scenario->disk_lengths[disk]);
        status = create_file(launch->folder, scenario_disk_name(disk).text, scenario->disks[disk],
                             scenario->disk_lengths[disk]);
    }
    output_close(&script);
    return status;
}

static int prepare(void *context, size_t index, struct launch *launch)
{
    return scenario_prepare(&((struct trial **)context)[index]->scenario, launch);
}

int read_left_disk(const struct scenario *scenario, const struct launch *launch, size_t disk,
                   struct scenario *after, int64_t *length)
{
    const size_t size = scenario->disk_lengths[disk];
    char *path = path_join(launch->folder, scenario_disk_name(disk).text);
    int status = path != NULL ? scenario_add_zeros(after, disk, size) : -ENOMEM;
    const int fd = status == 0 ? open_left_file(path, length) : -1;
    for (size_t done = 0, got = 1; fd >= 0 && status == 0 && done < size && got > 0; done += got)
        status = read_some(fd, after->disks[disk] + done, size - done, &got);
    if (fd >= 0)
        close(fd);
    free(path);
    return status;
}

int trial_finish(struct trial *trial, const struct launch *launch, int end, double seconds)
{
    trial->seconds = seconds;
    trial->end = end;
    trial->outcome = outcome_of_end(launch, end, &trial->ending);
    const int status = trial->scenario.course->judge(trial, launch);
    if (trial->outcome == PASSED && trial->mismatch.aspect != 0)
        trial->outcome = WRONG;
    return first_failure(status, first_failure(trial->ending.status, trial->mismatch.text.status));
}

static int finish(void *context, size_t index, const struct launch *launch, int end, double seconds)
{
    return trial_finish(((struct trial **)context)[index], launch, end, seconds);
}

int trials_run(struct runner *runner, struct trial **trials, size_t count)
{
    const int status = runner_run(runner, &(struct batch){count, prepare, finish, trials});
    runner->culprit = status != 0 ? runner->scratch : NULL;
    return status;
}

bool trials_fail_alike(const struct trial *one, const struct trial *other)
{
    /* After a crash, what else differs depends on how much of the script was left. */
    if (one->outcome != WRONG || other->outcome != WRONG)
        return one->outcome == other->outcome && one->end == other->end && one->site == other->site;
    return one->mismatch.aspect == other->mismatch.aspect &&
           one->mismatch.expected_kind == other->mismatch.expected_kind &&
           one->mismatch.got_kind == other->mismatch.got_kind;
}

void trial_free(struct trial *trial)
{
    scenario_free(&trial->scenario);
    output_close(&trial->ending);
    output_close(&trial->mismatch.text);
}
