#include "grade/scenario.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/io.h"
#include "base/status.h"
#include "grade/case.h"
#include "script/interpreter.h"
#include "script/parser.h"

struct disk_name scenario_disk_name(size_t disk)
{
    struct disk_name name;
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

int scenario_copy(const struct scenario *from, struct scenario *to)
{
    *to = (struct scenario){.edition = from->edition, .open_points = from->open_points};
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

int scenario_rehearse(const struct scenario *scenario, struct rehearsal *rehearsal)
{
    int status = 0;
    rehearsal_start(rehearsal, scenario->edition, NULL);
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        if (scenario->disks[disk] != NULL)
            status =
                rehearsal_add_disk(rehearsal, scenario_disk_name(disk).text, scenario->disks[disk]);
    }
    return status;
}

/* Whether the file ends up in the same place if its own blocks count as free, and if they do not.
 */
static bool resize_is_settled(const struct superblock *super, unsigned index, unsigned size)
{
    const struct extent own = inode_extent(inode_get(super, index));
    struct superblock without = *super;
    blocks_mark(&without, own, false);
    return blocks_are_free(super, (struct extent){own.end, own.first + size}) ||
           blocks_find_free(super, size) == blocks_find_free(&without, size);
}

bool line_is_settled(const struct session *session, const char *line)
{
    struct parser parser = {0};
    const struct command *command = &parser.command;
    parser_feed(&parser, (const uint8_t *)line, strlen(line));
    if (session->fs == NULL || parser_finish(&parser, session->edition) != LINE_VALID)
        return true;
    if (command->letter == 'Y')
        return session->directory != ROOT_INODE || strcmp(command->text, "..") != 0;
    if (command->letter != 'E')
        return true;
    const struct superblock *super = &session->fs->super;
    const unsigned index = inode_find(super, session->directory, name_from(command->text));
    return index == NO_INODE || !is_file(inode_get(super, index)) ||
           resize_is_settled(super, index, (unsigned)command->number);
}

int rehearse_line(struct rehearsal *rehearsal, const char *line)
{
    struct text_source text = {line, strlen(line)};
    const int status =
        script_run(&rehearsal->session, SCENARIO_SCRIPT, source_of_text(&text), NULL);
    return status == 0 && rehearsal->session.host_failed ? -ENOMEM : status;
}

int scenario_take_disks(struct scenario *scenario, const struct rehearsal *rehearsal)
{
    int status = 0;
    for (size_t disk = 0, added = 0; status == 0 && disk < SCENARIO_DISKS; disk++) {
        if (scenario->disks[disk] != NULL)
            status = disk_read(rehearsal->disks.items[added++].disk, 0, scenario->disks[disk],
                               IMAGE_BYTES);
    }
    return status;
}

int scenario_is_fair(const struct scenario *scenario, bool *fair)
{
    struct rehearsal rehearsal;
    int status = scenario_rehearse(scenario, &rehearsal);
    *fair = true;
    for (size_t i = 0; status == 0 && *fair && !scenario->open_points && i < scenario->lines.count;
         i++) {
        *fair = line_is_settled(&rehearsal.session, scenario->lines.items[i]);
        status = rehearse_line(&rehearsal, scenario->lines.items[i]);
    }
    return first_failure(status, rehearsal_end(&rehearsal));
}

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
