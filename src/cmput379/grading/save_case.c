#include "cmput379/grading/save_case.h"

#include <stdio.h>

#include "cmput379/grading/course.h"
#include "lib/base/status.h"
#include "lib/grade/file_role.h"

static int add_disks(const struct scenario *scenario, const char *suffix, struct file_set *files)
{
    int status = 0;
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++)
        status = file_set_add(files, scenario_disk_name(disk).text, suffix, scenario->disks[disk],
                              IMAGE_BYTES);
    return status;
}

static int add_results(const struct scenario *scenario, struct output *script,
                       struct file_set *files)
{
    struct memory_session memory;
    struct scenario after;
    int status =
        first_failure(scenario_start_session(scenario, &memory), scenario_copy(scenario, &after));
    if (status == 0)
        status = scenario_run_line(&memory, output_string(script));
    if (status == 0)
        status = scenario_take_disks(&after, &memory);
    if (status == 0)
        status = add_disks(&after, "_expected", files);
    if (status == 0)
        status = file_set_add(files, "stdout", "_expected", output_string(&memory.out),
                              memory.out.length);
    if (status == 0)
        status = file_set_add(files, "stderr", "_expected", output_string(&memory.err),
                              memory.err.length);
    scenario_free(&after);
    return first_failure(status, memory_session_end(&memory));
}

int scenario_files(const struct scenario *scenario, struct file_set *files)
{
    struct output script = {0};
    for (size_t i = 0; i < scenario->lines.count; i++)
        output_format(&script, "%s\n", scenario->lines.items[i]);
    char year[16];
    snprintf(year, sizeof year, "%s\n", scenario->edition->year);

    int status = file_set_add(files, EDITION_FILE, "", year, strlen(year));
    if (status == 0)
        status = file_set_add(files, SCENARIO_SCRIPT, "", output_string(&script), script.length);
    if (status == 0)
        status = add_disks(scenario, "", files);
    if (status == 0)
        status = add_results(scenario, &script, files);
    return first_failure(status, output_close(&script));
}

int scenario_check_folder(const char *folder, char **obstacle)
{
    /* Every scenario has the same names, so an empty one will do. */
    struct file_set files = {0};
    *obstacle = NULL;
    int status = scenario_files(&(struct scenario){.edition = editions}, &files);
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
