#include "fslab/access.h"
#include "lib/volume/edit.h"
#include "lib/volume/path.h"

static int remove_path(const struct target *target, const char *path)
{
    node_id id;
    const int status = path_find(target->volume, path, &id);
    if (status != 0)
        return status;
    if (volume_stat(target->volume, id).is_directory && !has_option(target->call, OPT_RECURSIVE))
        return -EISDIR;
    return volume_remove_tree(target->volume, id);
}

static int run(struct call *call)
{
    return change_each_path(call, remove_path);
}

const struct verb verb_rm = {
    .name = "rm",
    .synopsis = "[-r] IMAGE PATH...",
    .summary = "Remove files or directories",
    .details = "",
    .example = "rm -r disk0 /docs",
    .options = WRITING_OPTIONS | OPTION(OPT_RECURSIVE),
    .least_operands = 2,
    .most_operands = ANY_NUMBER,
    .run = run,
};
