#include "grade/save_case.h"

#include <stdio.h>
#include <unistd.h>

#include "base/io.h"
#include "base/status.h"
#include "grade/case.h"

int scenario_check_folder(const char *folder)
{
    struct names names = {0};
    const int status = folder_list(folder, &names);
    bool is_ours = names.count == 0;
    for (size_t i = 0; i < names.count; i++)
        is_ours |= strcmp(names.items[i], EDITION_FILE) == 0;
    names_free(&names);
    return status == -ENOENT ? 0 : first_failure(status, is_ours ? 0 : -ERR_NOT_OUR_FOLDER);
}

/* With NULL for the bytes, removes the file that an earlier case may have left. */
static int save_file(const char *folder, const char *name, const char *suffix, const void *bytes,
                     size_t length)
{
    struct output path = {0};
    output_format(&path, "%s/%s%s", folder, name, suffix);
    int status = path.status;
    if (status == 0 && bytes != NULL)
        status = write_file(output_string(&path), bytes, length);
    else if (status == 0 && unlink(output_string(&path)) != 0 && errno != ENOENT)
        status = status_from_errno();
    output_close(&path);
    return status;
}

static int save_disks(const struct scenario *scenario, const char *folder, const char *suffix)
{
    int status = 0;
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++)
        status = save_file(folder, scenario_disk_name(disk).text, suffix, scenario->disks[disk],
                           IMAGE_BYTES);
    return status;
}

static int save_results(const struct scenario *scenario, struct output *script, const char *folder)
{
    struct rehearsal rehearsal;
    struct scenario after;
    int status =
        first_failure(scenario_rehearse(scenario, &rehearsal), scenario_copy(scenario, &after));
    if (status == 0)
        status = rehearse_line(&rehearsal, output_string(script));
    if (status == 0)
        status = scenario_take_disks(&after, &rehearsal);
    if (status == 0)
        status = save_disks(&after, folder, "_expected");
    if (status == 0)
        status = save_file(folder, "stdout", "_expected", output_string(&rehearsal.out),
                           rehearsal.out.length);
    if (status == 0)
        status = save_file(folder, "stderr", "_expected", output_string(&rehearsal.err),
                           rehearsal.err.length);
    scenario_free(&after);
    return first_failure(status, rehearsal_end(&rehearsal));
}

int scenario_save(const struct scenario *scenario, const char *folder)
{
    struct output script = {0};
    for (size_t i = 0; i < scenario->lines.count; i++)
        output_format(&script, "%s\n", scenario->lines.items[i]);
    char year[16];
    snprintf(year, sizeof year, "%s\n", scenario->edition->year);

    int status = first_failure(script.status, folder_make(folder));
    if (status == 0)
        status = save_file(folder, EDITION_FILE, "", year, strlen(year));
    if (status == 0)
        status = save_file(folder, SCENARIO_SCRIPT, "", output_string(&script), script.length);
    if (status == 0)
        status = save_disks(scenario, folder, "");
    if (status == 0)
        status = save_results(scenario, &script, folder);
    output_close(&script);
    return status;
}
