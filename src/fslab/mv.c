#include "fslab/access.h"
#include "lib/volume/edit.h"
#include "lib/volume/path.h"

static int move(struct volume *volume, node_id id, const char *path)
{
    const struct node node = volume_stat(volume, id);
    struct location to;
    const int status = path_locate(volume, path, &to);
    if (status != 0)
        return status;
    if (to.id != NO_NODE && volume_stat(volume, to.id).is_directory)
        return volume_rename(volume, id, to.id, node.name);
    if (to.wants_directory && !node.is_directory)
        return -ENOTDIR;
    return volume_rename(volume, id, to.directory, to.name);
}

static int run(struct call *call)
{
    struct target target;
    if (!target_open_to_write(&target, call, call->operands[0]))
        return EXIT_FAILED;
    const char *from = call->operands[1];
    const char *to = call->operands[2];
    node_id id;
    int status = target_report_failure(&target, from, path_find(target.volume, from, &id));
    if (status == 0)
        status = target_report_failure(&target, to, move(target.volume, id, to));
    return target_finish(&target, status);
}

const struct verb verb_mv = {
    .name = "mv",
    .synopsis = "IMAGE FROM TO",
    .summary = "Move or rename a file or directory",
    .details = "If TO is a directory, FROM is moved into it. An existing file with the same\n"
               "name is replaced.\n",
    .example = "mv disk0 /notes /docs",
    .options = WRITING_OPTIONS,
    .least_operands = 3,
    .most_operands = 3,
    .run = run,
};
