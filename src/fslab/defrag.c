#include "fslab/access.h"

static int run(struct call *call)
{
    struct target target;
    if (!target_open_to_write(&target, call, call->operands[0]))
        return EXIT_FAILED;
    const int status = target.volume->ops->defrag(target.volume);
    return target_finish(&target, target_report_failure(&target, NULL, status));
}

const struct verb verb_defrag = {
    .name = "defrag",
    .synopsis = "IMAGE",
    .summary = "Pack the files, leaving the free space in one run",
    .details =
        "On cmput379 this is the simulator's O. It frees lost blocks; to keep what they hold,\n"
        "run repair first.\n",
    .example = "defrag disk0",
    .options = WRITING_OPTIONS,
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
