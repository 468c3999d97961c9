#include "lib/grade/scenario.h"

#include <stdio.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"

struct disk_name scenario_disk_name(size_t disk)
{
    struct disk_name name = {"spare_disk"};
    if (disk < NUMBERED_DISKS)
        snprintf(name.text, sizeof name.text, "disk%u", (unsigned)disk + 1);
    return name;
}

size_t scenario_disk_named(const char *name)
{
    size_t disk = 0;
    while (disk < SCENARIO_DISKS && strcmp(scenario_disk_name(disk).text, name) != 0)
        disk++;
    return disk;
}

int scenario_add_zeros(struct scenario *scenario, size_t disk, size_t length)
{
    free(scenario->disks[disk]);
    /* The extra byte lets a disk be an empty file. */
    scenario->disks[disk] = calloc(1, length + 1);
    scenario->disk_lengths[disk] = length;
    return scenario->disks[disk] != NULL ? 0 : -ENOMEM;
}

void scenario_drop_unused_disks(struct scenario *scenario)
{
    bool is_used[SCENARIO_DISKS + 1] = {false};
    for (size_t i = 0; i < scenario->lines.count; i++) {
        const char *space = strrchr(scenario->lines.items[i], ' ');
        if (space != NULL)
            is_used[scenario_disk_named(space + 1)] = true;
    }
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        if (!is_used[disk]) {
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
    *to = (struct scenario){.course = from->course,
                            .variant = from->variant,
                            .open_points = from->open_points,
                            .lacks_last_newline = from->lacks_last_newline};
    int status = 0;
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        if (from->disks[disk] == NULL)
            continue;
        status = scenario_add_zeros(to, disk, from->disk_lengths[disk]);
        for (size_t start, end = 0;
             status == 0 &&
             next_data_run(from->disks[disk], from->disk_lengths[disk], &start, &end);)
            memcpy(to->disks[disk] + start, from->disks[disk] + start, end - start);
    }
    for (size_t i = 0; status == 0 && i < from->lines.count; i++)
        status = names_take(&to->lines, strdup(from->lines.items[i]));
    return status;
}

void scenario_drop_disks(struct scenario *scenario)
{
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        free(scenario->disks[disk]);
        scenario->disks[disk] = NULL;
    }
}

void scenario_free(struct scenario *scenario)
{
    scenario_drop_disks(scenario);
    names_free(&scenario->lines);
}

int scenario_write_script(const struct scenario *scenario, struct output *script)
{
    for (size_t i = 0; i < scenario->lines.count; i++) {
        output_text(script, scenario->lines.items[i]);
        if (i + 1 < scenario->lines.count || !scenario->lacks_last_newline)
            output_char(script, '\n');
    }
    return script->status;
}

int scenario_add_disk_files(const struct scenario *scenario, const char *suffix,
                            struct file_set *files)
{
    int status = 0;
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++)
        status = file_set_add(files, scenario_disk_name(disk).text, suffix, scenario->disks[disk],
                              scenario->disk_lengths[disk]);
    return status;
}

int scenario_files(const struct scenario *scenario, struct file_set *files)
{
    struct output script = {0};
    int status = scenario_write_script(scenario, &script);
    if (status == 0 && scenario->variant != NULL) {
        char line[32];
        snprintf(line, sizeof line, "%s\n", scenario->variant);
        status = file_set_add(files, scenario->course->variant_file, "", line, strlen(line));
    }
    if (status == 0)
        status = file_set_add(files, SCENARIO_SCRIPT, "", output_string(&script), script.length);
    if (status == 0)
        status = scenario_add_disk_files(scenario, "", files);
    if (status == 0)
        status = scenario->course->add_case_files(scenario, files);
    return first_failure(status, output_close(&script));
}

int scenario_check_folder(const struct course *course, const char *variant, const char *folder,
                          char **obstacle)
{
    /* Every scenario has the same file names, so an empty one will do. */
    struct file_set files = {0};
    *obstacle = NULL;
    int status = scenario_files(&(struct scenario){.course = course, .variant = variant}, &files);
    if (status == 0)
        status = out_folder_check(folder, &files, obstacle);
    file_set_free(&files);
    return status;
}

int scenario_save(const struct scenario *scenario, const char *folder)
{
    struct file_set files = {0};
    int status = scenario_files(scenario, &files);
    if (status == 0)
        status = out_folder_replace(folder, &files);
    file_set_free(&files);
    return status;
}
