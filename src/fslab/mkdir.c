#include "fslab/access.h"
#include "lib/volume/edit.h"
#include "lib/volume/path.h"

static int make_directory(const struct target *target, const char *path)
{
    struct volume *volume = target->volume;
    const bool parents = has_option(target->call, OPT_PARENTS);
    for (struct location at = {.id = ROOT_NODE, .rest = path};;) {
        const int found = path_locate_from(volume, at.id, at.rest, &at);
        if (found != 0 && !(found == -ENOENT && parents))
            return found;
        if (at.id != NO_NODE)
            return parents && volume_stat(volume, at.id).is_directory ? 0 : -EEXIST;
        const int status = volume_create_directory(volume, at.directory, at.name, &at.id);
        if (status != 0 || found == 0)
            return status;
    }
}

static int run(struct call *call)
{
    return change_each_path(call, make_directory);
}

const struct verb verb_mkdir = {
    .name = "mkdir",
    .synopsis = "[-p] IMAGE PATH...",
    .summary = "Make directories",
    .details = "",
    .example = "mkdir -p disk0 /docs/old",
    .options = WRITING_OPTIONS | OPTION(OPT_PARENTS),
    .least_operands = 2,
    .most_operands = ANY_NUMBER,
    .run = run,
};
