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

static int add_results(const struct scenario *scenario, struct file_set *files)
{
    static const char *const names[] = {"stdout", "stderr"};
    struct scenario after;
    struct output streams[2];
    bool ends_with_a_disk;
    int status = scenario_simulate(scenario, &after, streams, &ends_with_a_disk);
    if (status == 0)
        status = add_disks(&after, "_expected", files);
    for (size_t i = 0; i < 2; i++) {
        if (status == 0)
            status = file_set_add(files, names[i], "_expected", output_string(&streams[i]),
                                  streams[i].length);
        output_close(&streams[i]);
    }
    scenario_free(&after);
    return status;
}

int scenario_files(const struct scenario *scenario, struct file_set *files)
{
    struct output script = {0};
    scenario_write_script(scenario, &script);
    char year[16];
    snprintf(year, sizeof year, "%s\n", scenario->edition->year);

    int status = file_set_add(files, EDITION_FILE, "", year, strlen(year));
    if (status == 0)
        status = file_set_add(files, SCENARIO_SCRIPT, "", output_string(&script), script.length);
    if (status == 0)
        status = add_disks(scenario, "", files);
    if (status == 0)
        status = add_results(scenario, files);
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
