#include "cmput379/grading/simulation.h"

#include "cmput379/simulator/interpreter.h"
#include "lib/base/status.h"

int scenario_add_disk(struct scenario *scenario, size_t disk)
{
    const struct superblock super = superblock_empty();
    const int status = scenario_add_zeros(scenario, disk, IMAGE_BYTES);
    if (status == 0)
        memcpy(scenario->disks[disk], &super, sizeof super);
    return status;
}

int scenario_start_session(const struct scenario *scenario, struct memory_session *memory)
{
    int status = 0;
    memory_session_start(memory, edition_of(scenario), NULL);
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        if (scenario->disks[disk] != NULL)
            status = memory_session_add_disk(memory, scenario_disk_name(disk).text,
                                             scenario->disks[disk], IMAGE_BYTES);
    }
    return status;
}

int scenario_run_line(struct memory_session *memory, const char *line)
{
    struct text_source text = {line, strlen(line)};
    const int status = script_run(&memory->session, SCENARIO_SCRIPT, source_of_text(&text), NULL);
    return status == 0 && memory->session.host_failed ? -ENOMEM : status;
}

int scenario_take_disks(struct scenario *scenario, const struct memory_session *memory)
{
    int status = 0;
    for (size_t disk = 0, added = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        if (scenario->disks[disk] != NULL)
            status =
                disk_read(memory->disks.items[added++].disk, 0, scenario->disks[disk], IMAGE_BYTES);
    }
    return status;
}

int scenario_simulate(const struct scenario *scenario, struct scenario *after,
                      struct output streams[2], bool *ends_with_a_disk)
{
    struct memory_session memory;
    struct output script = {0};
    int status =
        first_failure(scenario_start_session(scenario, &memory), scenario_copy(scenario, after));
    if (status == 0)
        status = scenario_write_script(scenario, &script);
    if (status == 0)
        status = scenario_run_line(&memory, output_string(&script));
    if (status == 0)
        status = scenario_take_disks(after, &memory);
    *ends_with_a_disk = memory.session.fs != NULL;
    streams[0] = memory.out;
    streams[1] = memory.err;
    memory.out = memory.err = (struct output){0};
    output_close(&script);
    status = first_failure(status, first_failure(streams[0].status, streams[1].status));
    return first_failure(status, memory_session_end(&memory));
}

int scenario_add_results(const struct scenario *scenario, struct file_set *files)
{
    static const char *const names[] = {"stdout", "stderr"};
    struct scenario after;
    struct output streams[2];
    bool ends_with_a_disk;
    int status = scenario_simulate(scenario, &after, streams, &ends_with_a_disk);
    if (status == 0)
        status = scenario_add_disk_files(&after, "_expected", files);
    for (size_t i = 0; i < 2; i++) {
        if (status == 0)
            status = file_set_add(files, names[i], "_expected", output_string(&streams[i]),
                                  streams[i].length);
        output_close(&streams[i]);
    }
    scenario_free(&after);
    return status;
}
