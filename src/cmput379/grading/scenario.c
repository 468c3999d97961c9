#include "cmput379/grading/scenario.h"

#include <stdio.h>
#include <stdlib.h>

#include "cmput379/simulator/interpreter.h"
#include "lib/base/status.h"

struct disk_name scenario_disk_name(size_t disk)
{
    struct disk_name name = {"spare_disk"};
    if (disk < NUMBERED_DISKS)
        snprintf(name.text, sizeof name.text, "disk%u", (unsigned)disk + 1);
    return name;
}

int scenario_add_disk(struct scenario *scenario, size_t disk)
{
    const struct superblock super = superblock_empty();
    free(scenario->disks[disk]);
    scenario->disks[disk] = calloc(1, IMAGE_BYTES);
    if (scenario->disks[disk] == NULL)
        return -ENOMEM;
    memcpy(scenario->disks[disk], &super, sizeof super);
    return 0;
}

void scenario_drop_unused_disks(struct scenario *scenario)
{
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        bool used = false;
        for (size_t i = 0; i < scenario->lines.count; i++) {
            const char *line = scenario->lines.items[i];
            used |=
                strncmp(line, "M ", 2) == 0 && strcmp(line + 2, scenario_disk_name(disk).text) == 0;
        }
        if (!used) {
            free(scenario->disks[disk]);
            scenario->disks[disk] = NULL;
        }
    }
}

void scenario_drop_lines(struct scenario *scenario, size_t first, size_t count)
{
    char **lines = scenario->lines.items;
    for (size_t i = first; i < first + count; i++)
        free(lines[i]);
    scenario->lines.count -= count;
    for (size_t i = first; i < scenario->lines.count; i++)
        lines[i] = lines[i + count];
}

int scenario_copy(const struct scenario *from, struct scenario *to)
{
    *to = (struct scenario){.edition = from->edition,
                            .open_points = from->open_points,
                            .lacks_last_newline = from->lacks_last_newline};
    int status = 0;
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        status = from->disks[disk] != NULL ? scenario_add_disk(to, disk) : 0;
        if (status == 0 && from->disks[disk] != NULL)
            memcpy(to->disks[disk], from->disks[disk], IMAGE_BYTES);
    }
    for (size_t i = 0; status == 0 && i < from->lines.count; i++)
        status = names_take(&to->lines, strdup(from->lines.items[i]));
    return status;
}

void scenario_free(struct scenario *scenario)
{
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        free(scenario->disks[disk]);
        scenario->disks[disk] = NULL;
    }
    names_free(&scenario->lines);
}

int scenario_start_session(const struct scenario *scenario, struct memory_session *memory)
{
    int status = 0;
    memory_session_start(memory, scenario->edition, NULL);
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        if (scenario->disks[disk] != NULL)
            status = memory_session_add_disk(memory, scenario_disk_name(disk).text,
                                             scenario->disks[disk]);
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

int scenario_write_script(const struct scenario *scenario, struct output *script)
{
    for (size_t i = 0; i < scenario->lines.count; i++) {
        const bool is_last = i + 1 == scenario->lines.count;
        output_format(script, "%s%s", scenario->lines.items[i],
                      is_last && scenario->lacks_last_newline ? "" : "\n");
    }
    return script->status;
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
